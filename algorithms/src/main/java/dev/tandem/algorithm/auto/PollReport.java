package dev.tandem.algorithm.auto;

/**
 * A report as it travels up the tree. Each kind of report is a record with named fields, which
 * alone knows where they lie here.
 *
 * @param sums numbers that are added up over the agents
 * @param maxima numbers, none below zero, of which the largest is kept
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record PollReport(long[] sums, long[] maxima) {
  static final PollReport EMPTY = ofSums();

  static PollReport ofSums(long... sums) {
    return new PollReport(sums, new long[0]);
  }

  /** Turns a least number into a largest one, and back. */
  static long reversed(long number) {
    return Long.MAX_VALUE - number;
  }
}
