package dev.tandem.algorithm.auto.replicas;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.auto.structure.JointTable;
import dev.tandem.algorithm.auto.structure.Piece;
import dev.tandem.algorithm.auto.structure.Structure;
import dev.tandem.local.Preemption;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apiguardian.api.API;

/**
 * An agent's part of how large the costs are that a search will meet, leaving out violations.
 *
 * @param tables its own tables whose costs vary
 * @param deviations the sum of their standard deviations
 * @param finest the least of them; infinite if there are none
 * @param spread the most by which the costs of all its tables can vary
 */
@API(status = INTERNAL)
public record CostScale(int tables, double deviations, double finest, long spread) {
  private static final int SAMPLES = 256;

  public static CostScale of(Structure structure, Neighborhood around, long ceiling) {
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
    return new CostScale(tables, deviations, finest, spread);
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
}
