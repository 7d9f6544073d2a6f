package dev.tandem.toolkit.treepoll;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.function.LongConsumer;

/** The sum of lists of numbers, as long as the longest of them. Exact, so order does not matter. */
final class VectorSum {
  private long[] sums = {};

  void add(long[] numbers) {
    add(numbers.length, index -> numbers[index]);
  }

  void add(int count, IntToLongFunction numbers) {
    grow(count);
    for (int index = 0; index < count; index++) {
      sums[index] += numbers.applyAsLong(index);
    }
  }

  /** Keeps the larger number in each place, instead of the sum. */
  void raise(int count, IntToLongFunction numbers) {
    grow(count);
    for (int index = 0; index < count; index++) {
      sums[index] = Math.max(sums[index], numbers.applyAsLong(index));
    }
  }

  private void grow(int count) {
    if (count > sums.length) {
      sums = Arrays.copyOf(sums, count);
    }
  }

  void forEach(LongConsumer action) {
    for (long sum : sums) {
      action.accept(sum);
    }
  }

  long[] toArray() {
    return sums.clone();
  }
}
