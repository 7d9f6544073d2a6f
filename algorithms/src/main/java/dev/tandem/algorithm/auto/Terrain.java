package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.auto.replicas.CostScale;
import dev.tandem.algorithm.auto.structure.Structure;
import dev.tandem.problem.Scoring;

/**
 * What a search will meet, from counts that are added up over the agents.
 *
 * @param sigma the mean standard deviation of the tables whose costs vary; 0 if there are none
 * @param finest the least such deviation
 * @param costShift the power of two by which the search divides costs; the two above are so divided
 * @param sums whether some constraint limits a sum over several variables
 */
record Terrain(double sigma, double finest, int costShift, boolean sums) {
  /** An agent's costs, when added up, have at most this many bits. */
  private static final int COST_BITS = 28;

  /** Deviations are added up in fixed point, since the order of adding must not matter. */
  private static double unit(Scoring scoring) {
    return (double) scoring.hardWeight() * 0x1p-60;
  }

  static Survey.Part partOf(Structure structure, CostScale scale) {
    double unit = unit(structure.local().scoring());
    boolean sums = structure.sums().stream().anyMatch(sum -> sum.slots().length > 1);
    return new Survey.Part(
        new long[] {scale.tables(), (long) (scale.deviations() / unit), sums ? 1 : 0},
        new long[] {scale.spread(), Long.MAX_VALUE - (long) (scale.finest() / unit)});
  }

  static Terrain of(long[] sums, long[] maxima, Scoring scoring) {
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(maxima[0]) - COST_BITS);
    double unit = Math.scalb(unit(scoring), -shift);
    double sigma = sums[0] == 0 ? 0 : (double) sums[1] * unit / (double) sums[0];
    return new Terrain(
        sigma, Math.min(sigma, (double) (Long.MAX_VALUE - maxima[1]) * unit), shift, sums[2] > 0);
  }

  boolean hasCosts() {
    return sigma > 0;
  }
}
