package dev.tandem.algorithm.auto;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A sum, of one term for this agent and one for each of some neighbours, that must lie in a range.
 *
 * @param ownTerms by value
 * @param slots the neighbours, in rising order
 * @param terms for each of those, by value
 * @param exact whether a tuple outside the range is certain to break a hard constraint
 * @param score what breaking it adds to a total
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record BoundedSum(
    long[] ownTerms,
    int[] slots,
    long[][] terms,
    long least,
    long most,
    boolean exact,
    long score) {
  /** How far a total is outside the range. */
  long miss(long total) {
    return Math.max(0, Math.max(least - total, total - most));
  }

  /** The mean range of the terms, which is about how far one move can shift the total. */
  double stride() {
    return Stream.concat(Stream.of(ownTerms), Arrays.stream(terms))
        .map(term -> Arrays.stream(term).summaryStatistics())
        .mapToLong(term -> term.getMax() - term.getMin())
        .filter(range -> range > 0)
        .average()
        .orElse(1);
  }
}
