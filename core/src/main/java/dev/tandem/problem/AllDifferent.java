package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import java.util.BitSet;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * No two positions have the same value.
 *
 * @param keys for each position and value, a number from 0 that equal values share
 */
@API(status = INTERNAL)
@SuppressWarnings("ArrayRecordComponent") // Compared by content, and never changed.
public record AllDifferent(int[][] keys) implements Declared {
  @Override
  public int arity() {
    return keys.length;
  }

  @Override
  public int size(int position) {
    return keys[position].length;
  }

  @Override
  public long cost(int[] tuple) {
    BitSet taken = new BitSet();
    for (int position = 0; position < keys.length; position++) {
      int key = keys[position][tuple[position]];
      if (taken.get(key)) {
        return FORBIDDEN;
      }
      taken.set(key);
    }
    return 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AllDifferent that && Arrays.deepEquals(keys, that.keys);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(keys);
  }
}
