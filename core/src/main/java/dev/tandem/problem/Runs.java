package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Limits the length of each run, which is a longest stretch of positions whose values are all
 * members. A run that touches either end may be shorter than {@code atLeast}.
 *
 * @param members for each position and value, whether it is part of a run
 */
@API(status = INTERNAL)
@SuppressWarnings("ArrayRecordComponent") // Compared by content, and never changed.
public record Runs(boolean[][] members, int atLeast, int atMost) implements Declared {
  @Override
  public int arity() {
    return members.length;
  }

  @Override
  public int size(int position) {
    return members[position].length;
  }

  @Override
  public long cost(int[] tuple) {
    int length = 0;
    for (int position = 0; position < members.length && length >= 0; position++) {
      length = lengthAfter(position, length, tuple[position]);
    }
    return length < 0 ? FORBIDDEN : 0;
  }

  /** The current run's length once a position has its value; negative if a limit is broken. */
  public int lengthAfter(int position, int length, int value) {
    if (members[position][value]) {
      return length < atMost ? length + 1 : -1;
    }
    return length == 0 || length >= atLeast || length == position ? 0 : -1;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Runs that
        && atLeast == that.atLeast
        && atMost == that.atMost
        && Arrays.deepEquals(members, that.members);
  }

  @Override
  public int hashCode() {
    return Objects.hash(Arrays.deepHashCode(members), atLeast, atMost);
  }
}
