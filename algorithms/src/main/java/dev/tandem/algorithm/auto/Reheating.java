package dev.tandem.algorithm.auto;

import static dev.tandem.toolkit.annealing.HeatBath.between;

import java.util.SplittableRandom;

/**
 * Cools a replica, or tries to improve one by reheating a region of it. Temperatures here are
 * multiples of sigma, and so are penalties, which say how much cost a violation is worth.
 */
final class Reheating {
  /** Where a cooling ends. The greedy sweeps after it see to smaller costs. */
  static final double COLD = 0.04;

  private static final double LOWEST_TRIAL = 0.4;
  private static final double HIGHEST_TRIAL = 4;
  private static final double LEAST_PENALTY = 0.5;
  private static final double MOST_PENALTY = 8;

  /** A trial that ends higher is kept as if at this temperature. */
  private static final double TOLERANCE = 0.05;

  /** The share of trials that are for the smallest costs, if those are far below the rest. */
  private static final double FINE_SHARE = 0.25;

  private static final int GREEDY_SWEEPS = 2;
  private static final float WEIGHT_GAIN = 0.1f;

  private final Survey survey;
  private final CostStatistics costs;
  private final SplittableRandom random;

  Reheating(Survey survey, CostStatistics costs, SplittableRandom random) {
    this.survey = survey;
    this.costs = costs;
    this.random = random;
  }

  /**
   * A temperature at which nothing is frozen. An agent's costs spread with the root of its degree.
   */
  double hot() {
    return costs.vary()
        ? Math.max(HIGHEST_TRIAL, Math.sqrt((double) survey.links() / (double) survey.agents()))
        : 1;
  }

  private Heat heat(double temperature, double penalty) {
    // However little they save, violations cool too: from 2.5 at sigma to 9 at the cold end.
    double least = 2.5 / StrictMath.pow(temperature, 0.4);
    return costs.vary()
        ? new Heat(1 / (temperature * costs.sigma()), Math.max(penalty / temperature, least))
        : new Heat(1, least);
  }

  private float weightGain() {
    return survey.hasViolations() && costs.vary() ? WEIGHT_GAIN : 0;
  }

  /** Orders a stage in which the whole replica cools, and perhaps ends greedily. */
  void cool(Replica replica, double from, double to, boolean last) {
    // No one penalty suits every problem, so replicas differ in it.
    double penalty = between(LEAST_PENALTY, MOST_PENALTY, replica.index % 4 / 3.0);
    replica.heat(heat(from, penalty), heat(to, penalty), last ? GREEDY_SWEEPS + 1 : 0);
    replica.turn().setWeightGain(weightGain());
    replica.growRegion(random);
  }

  /** Keeps the outcome of a replica's last trial, or undoes it. */
  void judge(Replica replica) {
    double tolerance = Math.scalb(TOLERANCE * costs.sigma(), costs.costShift());
    if ((double) (replica.score() - replica.savedScore())
        <= -tolerance * StrictMath.log(1 - random.nextDouble())) {
      replica.save();
    } else {
      replica.restore(replica);
    }
  }

  /** Orders a trial. */
  void reheat(Replica replica) {
    double penalty = between(LEAST_PENALTY, MOST_PENALTY, random.nextDouble());
    double finest = costs.vary() ? costs.finest() / costs.sigma() : 1;
    double scale =
        finest < COLD && random.nextDouble() < FINE_SHARE
            ? between(finest, 0.1, random.nextDouble())
            : 1;
    double temperature = scale * between(LOWEST_TRIAL, HIGHEST_TRIAL, random.nextDouble());
    replica.heat(heat(temperature, penalty), heat(scale * COLD, penalty), GREEDY_SWEEPS);
    replica.turn().setRegional(true).setWeightGain(random.nextBoolean() ? 2 * weightGain() : 0);
    replica.growRegion(random);
  }
}
