package dev.tandem.algorithm.auto;

import static dev.tandem.toolkit.annealing.HeatBath.between;

import java.util.Arrays;
import java.util.List;

/**
 * For costs under tight constraints. Each replica keeps one temperature, and crosses between
 * feasible assignments by breaking constraints for a while. Its hardness follows how often it is
 * feasible, and the end of every sweep is a candidate.
 */
final class Ladder implements Strategy {
  /** The ends of the ladder, as multiples of sigma. */
  private static final double HOTTEST = 1;

  private static final double COLDEST = 0.15;

  private static final double FIRST_HARDNESS = 12;
  private static final double SOFTEST = 2;
  private static final double HARDEST = 40;

  /** The share of sweeps that should end feasible, and how fast the hardness seeks it. */
  private static final double FEASIBLE_SHARE = 0.1;

  private static final double PACE = 0.2;

  /** One replica in so many also has weights, for constraints that no one hardness mends. */
  private static final int WEIGHTED = 4;

  private static final float WEIGHT_GAIN = 0.03f;

  private final List<Replica> replicas;
  private final CostStatistics costs;
  private final double[] hardness;

  Ladder(List<Replica> replicas, CostStatistics costs) {
    this.replicas = replicas;
    this.costs = costs;
    this.hardness = new double[replicas.size()];
    Arrays.fill(hardness, FIRST_HARDNESS);
  }

  @Override
  public void plan() {
    for (int rung = 0; rung < replicas.size(); rung++) {
      Replica replica = replicas.get(rung);
      double temperature =
          costs.sigma() * between(HOTTEST, COLDEST, (rung + 0.5) / replicas.size());
      double wanted =
          hardness[rung] * StrictMath.exp(PACE * (FEASIBLE_SHARE - replica.feasibleShare()));
      hardness[rung] = Math.max(SOFTEST, Math.min(HARDEST, wanted));
      Heat heat = new Heat(1 / temperature, hardness[rung]);
      replica.heat(heat, heat, 0);
      replica.turn().setWatched(true).setWeightGain(rung % WEIGHTED == 0 ? WEIGHT_GAIN : 0);
    }
  }
}
