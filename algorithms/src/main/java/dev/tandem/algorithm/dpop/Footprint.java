package dev.tandem.algorithm.dpop;

import dev.tandem.problem.InputException;
import java.util.function.Supplier;

/** The sizes of tables and the memory that they take. Sums and products stop at {@link #HUGE}. */
final class Footprint {
  static final long HUGE = 1L << 61;

  /** The most cells that an array can hold. */
  static final int MOST_CELLS = Integer.MAX_VALUE - 16;

  /** The cells in one message. */
  static final int PIECE = 1 << 14;

  /** The pieces of a table that may be on their way at one time. */
  static final int WINDOW = 16;

  /** One bit, in the fixed point of {@link #bits}. Sums of doubles would depend on their order. */
  static final int BIT = 1024;

  private Footprint() {}

  static long plus(long a, long b) {
    return Math.min(HUGE, a + b);
  }

  static long times(long a, long b) {
    return b != 0 && a > HUGE / b ? HUGE : a * b;
  }

  static long bits(long cells) {
    return Math.round(StrictMath.log((double) cells) / StrictMath.log(2) * BIT);
  }

  /** Makes a table. The rest of the program may have taken more than its half of the heap. */
  static <T> T allocate(long bytes, Supplier<T> table) {
    try {
      return table.get();
    } catch (OutOfMemoryError e) {
      throw new InputException(Refusals.heapIsFull(bytes), e);
    }
  }

  /** A table at its receiver, with the pieces that are on their way there. */
  static long ofTable(long cells) {
    return times(cells + Math.min(cells, WINDOW * PIECE), Long.BYTES);
  }

  /** How many of a table's first variables must be fixed, for a slice to have so few cells. */
  static int cutVariables(int[] sizes, long mostCells) {
    // The last variable is the parent's, which needs all its values at once.
    int cut = Math.max(0, sizes.length - 1);
    while (cut > 0 && cellsFrom(sizes, cut - 1) <= mostCells) {
      cut--;
    }
    return cut;
  }

  /** The cells of a table over the variables from a place on. */
  static long cellsFrom(int[] sizes, int place) {
    long cells = 1;
    for (int i = place; i < sizes.length; i++) {
      cells = times(cells, sizes[i]);
    }
    return cells;
  }

  /**
   * The number of the cell with the given values, in a table over the variables from a place on.
   */
  static long cellAt(int[] sizes, int[] values, int place) {
    long cell = 0;
    for (int i = place; i < sizes.length; i++) {
      cell = cell * sizes[i] + values[i];
    }
    return cell;
  }
}
