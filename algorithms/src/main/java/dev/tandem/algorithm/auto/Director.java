package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameters;
import dev.tandem.algorithm.auto.budget.SearchBudget;
import dev.tandem.problem.Scoring;
import dev.tandem.proto.v1.AutoOrder;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Takes the root from one {@link Phase} to the next, and holds what they all know of the component.
 * That comes from sums and maxima, never from a constraint or a value. A new method needs a phase,
 * an order that {@link Tasks} carries out, and a branch to it in {@link SurveyPhase}.
 */
final class Director {
  /** The table cells that all agents together may keep. */
  static final long CELLS = 1 << 26;

  final Scoring scoring;
  final Context<?> context;
  final SplittableRandom random;
  final SearchBudget budget;
  final boolean maySolve;
  boolean triedToProve;
  long leastTiePenalty = Long.MAX_VALUE;
  private Phase phase = new SurveyPhase();
  private @Nullable Survey survey;
  private long held = Long.MAX_VALUE;
  private long bound = Long.MIN_VALUE;

  Director(Scoring scoring, Parameters parameters, Context<?> context, long seed) {
    this.scoring = scoring;
    this.context = context;
    this.maySolve = parameters.text(Auto.EXACT).equals("yes");
    this.random = new SplittableRandom(seed);
    this.budget = new SearchBudget(context, parameters.decimal(Auto.EFFORT));
  }

  AutoOrder first() {
    return phase.order(this).build();
  }

  /** Takes the score of the assignment that the agents proposed, if they did, and their reports. */
  AutoOrder next(long[] scores, PollReport report, int round) {
    budget.reachedRound(round);
    if (scores.length > 0 && scores[0] < held) {
      held = scores[0];
      budget.improved();
    }
    phase = phase.next(this, report).enter(this);
    return phase.order(this).build();
  }

  void surveyed(Survey total) {
    survey = total;
    prove(total.floor());
  }

  Survey survey() {
    return Objects.requireNonNull(survey);
  }

  /** No infeasible assignment has a lower score. */
  private long infeasibleFloor() {
    return survey().negativeFloor() + scoring.hardWeight();
  }

  /** Notes a bound on the scores of feasible assignments. */
  void prove(long onFeasible) {
    long proved = Math.min(onFeasible, infeasibleFloor());
    if (proved > bound) {
      bound = proved;
      context.proveBound(bound);
    }
  }

  void proveInfeasible() {
    prove(infeasibleFloor());
  }

  long bound() {
    return bound;
  }

  /** Whether the bound has closed over a share of the gap between a score and the one held. */
  boolean hasClosed(double share, long from) {
    return (double) (bound - from) > share * (double) (held - from);
  }

  boolean isOptimal() {
    return held == bound;
  }

  boolean isFeasible() {
    return held < infeasibleFloor();
  }

  /** Whether an assignment that pays a tie's penalty might beat the one held. */
  boolean mayGainByUntying() {
    return leastTiePenalty != Long.MAX_VALUE && held - leastTiePenalty > survey().floor();
  }

  boolean isProvedInfeasible() {
    return bound >= infeasibleFloor();
  }
}
