package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.auto.replicas.CostScale;
import dev.tandem.algorithm.auto.structure.Structure;
import dev.tandem.problem.Scoring;
import java.nio.LongBuffer;

/**
 * How large the costs are that a search will meet in a component.
 *
 * @param sigma the mean standard deviation of the tables whose costs vary; 0 if there are none
 * @param finest the least such deviation
 * @param costShift the power of two by which the search divides costs; the two above are so divided
 * @param hasSums whether some constraint limits a sum over several variables
 */
record CostStatistics(double sigma, double finest, int costShift, boolean hasSums) {
  /** An agent's costs, when added up, have at most this many bits. */
  private static final int COST_BITS = 28;

  /** Deviations are added up in fixed point, since the order of adding must not matter. */
  private static double unit(Scoring scoring) {
    return (double) scoring.hardWeight() * 0x1p-60;
  }

  /** An agent's {@link CostScale} in fixed point and whether it has a sum, or the total of all. */
  record Report(long tables, long deviations, long withSums, long spread, long finest) {
    static Report of(Structure structure, CostScale scale) {
      double unit = unit(structure.local().scoring());
      boolean sums = structure.sums().stream().anyMatch(sum -> sum.slots().length > 1);
      return new Report(
          scale.tables(),
          (long) (scale.deviations() / unit),
          sums ? 1 : 0,
          scale.spread(),
          (long) (scale.finest() / unit));
    }

    PollReport encode() {
      return new PollReport(
          new long[] {tables, deviations, withSums},
          new long[] {spread, PollReport.reversed(finest)});
    }

    static Report decode(PollReport report) {
      LongBuffer sums = LongBuffer.wrap(report.sums());
      LongBuffer maxima = LongBuffer.wrap(report.maxima());
      return new Report(
          sums.get(), sums.get(), sums.get(), maxima.get(), PollReport.reversed(maxima.get()));
    }

    CostStatistics statistics(Scoring scoring) {
      int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(spread) - COST_BITS);
      double unit = Math.scalb(unit(scoring), -shift);
      double sigma = tables == 0 ? 0 : (double) deviations * unit / (double) tables;
      return new CostStatistics(
          sigma, Math.min(sigma, (double) finest * unit), shift, withSums > 0);
    }
  }

  boolean vary() {
    return sigma > 0;
  }
}
