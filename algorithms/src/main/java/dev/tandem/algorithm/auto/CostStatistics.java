package dev.tandem.algorithm.auto;

import dev.tandem.local.Preemption;
import dev.tandem.problem.Scoring;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;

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

  private static final int SAMPLES = 256;

  /** Deviations are added up in fixed point, since the order of adding must not matter. */
  private static double unit(Scoring scoring) {
    return (double) scoring.hardWeight() * 0x1p-60;
  }

  /**
   * An agent's part, or the total of all. Violations are left out.
   *
   * @param tables the tables whose costs vary
   * @param deviations the sum of their standard deviations
   * @param withSums the agents that are in a sum over several variables
   * @param spread the most by which the costs of one agent's tables can vary
   * @param finest the least deviation
   */
  record Report(long tables, long deviations, long withSums, long spread, long finest) {
    static Report of(Structure structure, Neighborhood around, long ceiling) {
      int tables = 0;
      double deviations = 0;
      double finest = Double.POSITIVE_INFINITY;
      long spread = 0;
      for (JointTable scope : structure.scopes()) {
        long range =
            scope.pieces().stream()
                .map(Piece::profile)
                .filter(profile -> profile.smallestStep() < ceiling)
                .mapToLong(profile -> Math.min(profile.largestStep(), ceiling))
                .sum();
        double deviation =
            range > 0 && scope.isOwned() ? deviation(scope, around, ceiling, range) : 0;
        spread += range;
        if (deviation > 0) {
          tables++;
          deviations += deviation;
          finest = Math.min(finest, deviation);
        }
      }

      double unit = unit(structure.local().scoring());
      boolean sums = structure.sums().stream().anyMatch(sum -> sum.slots().length > 1);
      return new Report(
          tables, (long) (deviations / unit), sums ? 1 : 0, spread, (long) (finest / unit));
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

  private static double deviation(JointTable scope, Neighborhood around, long ceiling, long range) {
    Preemption.point();
    SplittableRandom random = new SplittableRandom(0);
    int[][] options = around.optionsIn(scope);
    int[] others = new int[options.length];
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
      int own = around.own[random.nextInt(around.own.length)];
      Arrays.setAll(others, place -> options[place][random.nextInt(options[place].length)]);
      double cost = 0;
      for (int piece = 0; piece < scope.pieces().size(); piece++) {
        long excess = scope.excess(piece, own, others);
        cost += excess < ceiling ? (double) excess : Double.NaN;
      }
      if (!Double.isNaN(cost)) {
        count++;
        sum += cost;
        squares += cost * cost;
      }
    }
    double variance = count == 0 ? 0 : Math.max(0, squares / count - sum * sum / count / count);
    // Costs so rare that no sample met one are costs all the same.
    return Math.max(Math.sqrt(variance), (double) range / Math.sqrt(SAMPLES));
  }

  boolean vary() {
    return sigma > 0;
  }
}
