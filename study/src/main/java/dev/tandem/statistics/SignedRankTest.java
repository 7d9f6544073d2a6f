package dev.tandem.statistics;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.apiguardian.api.API;

/**
 * Wilcoxon's signed-rank test of paired differences. Differences of zero are dropped, and equal
 * ones share their ranks. Commons Math has the test, but allows for neither.
 *
 * @param positive the sum of the ranks of the differences above zero
 * @param negative the same below zero
 * @param p two-sided; NaN if there is no pair, or a difference is NaN
 * @param exact whether p counts all the ways to give the ranks signs, as it does for up to 13
 *     differences besides zeros, and for up to 50 with no ties or zeros. Otherwise it is from the
 *     normal distribution, corrected for ties but not for continuity
 */
@API(status = INTERNAL)
public record SignedRankTest(double positive, double negative, double p, boolean exact) {
  private static final int MOST_EXACT = 50;
  private static final int MOST_EXACT_WITH_TIES = 13;

  public static SignedRankTest of(double[] differences) {
    if (differences.length == 0 || Arrays.stream(differences).anyMatch(Double::isNaN)) {
      return new SignedRankTest(Double.NaN, Double.NaN, Double.NaN, false);
    }
    double[] signed = Arrays.stream(differences).filter(difference -> difference != 0).toArray();
    if (signed.length == 0) {
      return new SignedRankTest(0, 0, 1, true);
    }
    double[] ranks = new NaturalRanking().rank(Arrays.stream(signed).map(Math::abs).toArray());
    double positive =
        IntStream.range(0, signed.length)
            .filter(i -> signed[i] > 0)
            .mapToDouble(i -> ranks[i])
            .sum();
    double negative = Arrays.stream(ranks).sum() - positive;
    boolean exact =
        signed.length <= MOST_EXACT_WITH_TIES
            || (differences.length <= MOST_EXACT
                && Arrays.stream(ranks).distinct().count() == differences.length);
    double deviation = Math.sqrt(Arrays.stream(ranks).map(rank -> rank * rank).sum());
    double p =
        exact
            ? 2 * chanceOfAtMost(Math.min(positive, negative), ranks)
            : Erf.erfc(Math.abs(positive - negative) / deviation / Math.sqrt(2));
    return new SignedRankTest(positive, negative, Math.min(1, p), exact);
  }

  /** That a random subset of the ranks has no more than this sum. Doubled ranks are whole. */
  private static double chanceOfAtMost(double sum, double[] ranks) {
    double[] subsets = new double[(int) (2 * sum) + 1];
    subsets[0] = 1;
    for (double rank : ranks) {
      int doubled = (int) (2 * rank);
      for (int total = subsets.length - 1; total >= doubled; total--) {
        subsets[total] += subsets[total - doubled];
      }
    }
    return Math.scalb(Arrays.stream(subsets).sum(), -ranks.length);
  }

  /** The smaller sum of ranks, which is what tables of the test list. */
  public double statistic() {
    return Math.min(positive, negative);
  }

  /** The least p that so many pairs can give. */
  public static double leastP(int pairs) {
    return Math.min(1, Math.scalb(2.0, -pairs));
  }
}
