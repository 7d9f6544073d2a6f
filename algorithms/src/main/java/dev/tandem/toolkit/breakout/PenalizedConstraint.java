package dev.tandem.toolkit.breakout;

import dev.tandem.local.LocalProblem;
import dev.tandem.local.Preemption;
import dev.tandem.problem.ComputedFunction;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.Tabulation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A constraint as one agent sees it: the cost of each of its values, with and without penalties.
 */
final class PenalizedConstraint {
  private static final int EVALUATIONS_PER_POINT = 256;

  private final CostFunction function;
  private final Scoring scoring;
  private final BreakoutRules rules;
  private final ScoreRange range;
  private final Penalties penalties;
  private final int own;
  private final boolean ownsScore;

  /** The values as last heard. The agent's own place is scratch. */
  private final int[] tuple;

  /** The positions of the agents that picked this constraint in the current round. */
  private final BitSet pickers = new BitSet();

  private final long[] scores;
  private final double[] penalized;
  private boolean scoresAreStale = true;
  private boolean penalizedIsStale = true;

  PenalizedConstraint(
      LocalProblem local, Constraint constraint, ScoreRange range, BreakoutRules rules) {
    this.function = constraint.function();
    this.scoring = local.scoring();
    this.rules = rules;
    this.range = range;
    this.tuple = new int[constraint.arity()];
    this.own =
        IntStream.range(0, tuple.length)
            .filter(at -> constraint.variable(at) == local.id())
            .findAny()
            .orElseThrow();
    this.ownsScore =
        IntStream.range(0, tuple.length).allMatch(at -> constraint.variable(at) >= local.id());
    this.penalties = new Penalties(rules.scope(), own);
    this.scores = new long[local.size()];
    this.penalized = new double[local.size()];
  }

  void setValue(int position, int value) {
    tuple[position] = value;
    scoresAreStale = true;
    penalizedIsStale = true;
  }

  /**
   * The true score if this agent has the lowest index in the constraint, so that it counts once.
   */
  long share(int value) {
    return ownsScore ? scores()[value] : 0;
  }

  double chanceOfViolation(int value) {
    return rules.violation().chance(scores()[value], range);
  }

  void pickedBy(int position) {
    pickers.set(position);
  }

  void pick() {
    pickedBy(own);
  }

  /** Whether this agent has picked it in the current round. */
  boolean isPicked() {
    return pickers.get(own);
  }

  /** No agent of a picked constraint has moved in this round, so the tuple is the one picked. */
  void updatePenalties(int value) {
    if (rules.evaporation() < 1) {
      penalizedIsStale |= penalties.evaporate(rules.evaporation());
    }
    if (!pickers.isEmpty()) {
      tuple[own] = value;
      penalties.raise(tuple, pickers);
      pickers.clear();
      penalizedIsStale = true;
    }
  }

  /** Adds the penalised cost of each value. */
  void addTo(double[] totals) {
    if (penalizedIsStale) {
      penalize();
    }
    for (int value = 0; value < totals.length; value++) {
      totals[value] += penalized[value];
    }
  }

  private void penalize() {
    long[] plain = scores();
    penalties.write(tuple, penalized);
    if (rules.additive()) {
      double unit = Tabulation.powerOfTen(scoring.scale());
      Arrays.setAll(penalized, value -> range.shifted(plain[value]) + unit * penalized[value]);
    } else {
      for (int value = 0; value < plain.length; value++) {
        penalized[value] = (double) range.shifted(plain[value]) * (1 + penalized[value]);
      }
    }
    penalizedIsStale = false;
  }

  private long[] scores() {
    for (int value = 0; scoresAreStale && value < scores.length; value++) {
      if (value % EVALUATIONS_PER_POINT == 0
          && (value > 0 || function instanceof ComputedFunction)) {
        Preemption.point();
      }
      tuple[own] = value;
      scores[value] = scoring.score(function, function.cost(tuple));
    }
    scoresAreStale = false;
    return scores;
  }
}
