package dev.tandem.format.python.interpreter;

import java.util.stream.Stream;

/** What {@code range} returns. It holds no items. */
record PyRange(long start, long step, long size) {
  private static final long LARGEST = 1L << 61;

  static PyRange of(long start, long stop, long step) {
    if (step == 0) {
      throw PythonError.value("has a range that steps by zero");
    }
    if (Stream.of(start, stop, step).anyMatch(bound -> bound > LARGEST || bound < -LARGEST)) {
      throw PythonError.unsupported("a range past 2 ** 61");
    }
    return new PyRange(start, step, Math.max(0, -Math.floorDiv(start - stop, step)));
  }

  long get(long index) {
    return start + index * step;
  }

  boolean contains(long value) {
    return size > 0
        && value >= Math.min(start, get(size - 1))
        && value <= Math.max(start, get(size - 1))
        && (value - start) % step == 0;
  }
}
