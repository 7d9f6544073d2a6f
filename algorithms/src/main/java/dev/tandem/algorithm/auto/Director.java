package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameters;
import dev.tandem.algorithm.auto.replicas.Tally;
import dev.tandem.problem.Scoring;
import dev.tandem.proto.v1.AutoOrder;
import dev.tandem.proto.v1.SearchStage;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The root's plan for its component. It sees only sums and maxima, never a constraint or a value.
 * Each order comes with what to do once its poll is in.
 */
final class Director {
  private static final int STEPS_PER_ORDER = 4;
  private static final int MOST_PRUNING_STEPS = 256;
  private static final int MOST_MERGING_STEPS = 32;

  /** The table cells that all agents together may keep. */
  private static final long CELLS = 1 << 26;

  private static final long MOST_EXACT_CELLS = 1 << 24;
  private static final long MOST_EXACT_WORK = 1 << 30;

  /** A larger exact solve waits until the search has an answer to show meanwhile. */
  private static final long QUICK_EXACT_WORK = 1 << 24;

  private static final int BOUND_SWEEPS = 16;

  /** The bound is raised while a stage of it closes this share of the gap. */
  private static final double BOUND_PROGRESS = 0.01;

  /** The bound may take this share of the work that is left. */
  private static final double BOUND_SHARE = 0.15;

  /** A bound that has come so far from the floor to the answer may soon point at the optimum. */
  private static final double TIGHT = 0.9;

  private static final double TIGHT_BOUND_SHARE = 0.6;

  /** What follows a poll, given its sums and maxima. */
  private interface Sequel {
    AutoOrder after(long[] sums, long[] maxima);
  }

  private final Scoring scoring;
  private final Context<?> context;
  private final SplittableRandom random;
  private final SearchBudget budget;
  private Sequel sequel = this::surveyed;
  private Survey survey = new Survey(0, 0, 0, 0, 0, 0, 0, 0, 0);
  private @Nullable Portfolio portfolio;
  private long held = Long.MAX_VALUE;
  private long bound = Long.MIN_VALUE;
  private final boolean maySolve;
  private boolean pruned;
  private boolean merged;
  private boolean triedToProve;
  private double stagesBeforeBound;
  private double boundStages;

  Director(Scoring scoring, Parameters parameters, Context<?> context, long seed) {
    this.scoring = scoring;
    this.context = context;
    this.maySolve = parameters.text(Auto.EXACT).equals("yes");
    this.random = new SplittableRandom(seed);
    this.budget = new SearchBudget(context, parameters.decimal(Auto.EFFORT));
  }

  /** Whether an order counts against the round limit. */
  static boolean isARound(AutoOrder order) {
    return order.hasSearch() || order.hasRaise();
  }

  AutoOrder first() {
    return AutoOrder.newBuilder().setSurvey(true).build();
  }

  AutoOrder next(long[] scores, long[] sums, long[] maxima, int round) {
    budget.reachedRound(round);
    if (scores.length > 0 && scores[0] < held) {
      held = scores[0];
      budget.improved();
    }
    return sequel.after(sums, maxima);
  }

  private AutoOrder order(AutoOrder.Builder order, Sequel next) {
    sequel = next;
    return order.build();
  }

  /** Notes a bound on the scores of feasible assignments. */
  private void prove(long onFeasible) {
    long proved = Math.min(onFeasible, survey.infeasibleFloor());
    if (proved > bound) {
      bound = proved;
      context.proveBound(bound);
    }
  }

  private boolean isFeasible() {
    return held < survey.infeasibleFloor();
  }

  private AutoOrder surveyed(long[] sums, long[] maxima) {
    survey = Survey.of(sums, maxima, scoring);
    prove(survey.floor());
    if (held == bound) {
      context.describeMethod("one greedy pass");
      return end();
    }
    Supplier<AutoOrder> search = () -> survey.hard() > 0 ? prune(0) : prepare();
    return survey.isSmallOrThin() ? solve(QUICK_EXACT_WORK, search) : search.get();
  }

  private AutoOrder prune(int stepsSoFar) {
    return order(
        AutoOrder.newBuilder().setPrune(STEPS_PER_ORDER),
        (sums, maxima) -> {
          if (sums[1] > 0) {
            prove(survey.infeasibleFloor());
            return prepare();
          }
          if (sums[0] > 0) {
            return stepsSoFar < MOST_PRUNING_STEPS
                ? prune(stepsSoFar + STEPS_PER_ORDER)
                : prepare();
          }
          pruned = sums[2] > 0;
          return merge(0);
        });
  }

  private AutoOrder merge(int stepsSoFar) {
    return order(
        AutoOrder.newBuilder().setMerge(2),
        (sums, maxima) -> {
          if (sums[0] > 0 && stepsSoFar < MOST_MERGING_STEPS) {
            return merge(stepsSoFar + 2);
          }
          merged = sums[0] == 0 && sums[1] > 0;
          return prepare();
        });
  }

  private AutoOrder prepare() {
    AutoOrder.Builder order = AutoOrder.newBuilder();
    order
        .getPrepareBuilder()
        .setCeiling(survey.ceiling())
        .setPruned(pruned)
        .setMerged(merged)
        .setCells((int) (CELLS / survey.agents()));
    return order(
        order,
        (sums, maxima) -> {
          portfolio = new Portfolio(survey, Terrain.of(sums, maxima, scoring), budget, random);
          List<String> methods = new ArrayList<>(portfolio.methods());
          if (merged) {
            methods.add(0, "merged one-to-one variables");
          }
          if (pruned) {
            methods.add(0, "arc consistency");
          }
          context.describeMethod(String.join(", ", methods));
          return proceed();
        });
  }

  private AutoOrder proceed() {
    Portfolio searches = Objects.requireNonNull(portfolio);
    if (held == bound || budget.isSpent(isFeasible())) {
      return end();
    }
    if (!triedToProve && searches.hasAFirstAnswer()) {
      triedToProve = true;
      stagesBeforeBound = searches.hasCosts() ? budget.stagesLeft() : 0;
      return budget.isShortOfHops()
          ? raise()
          : solve(Math.min(MOST_EXACT_WORK, budget.exactWork()), this::raise);
    }
    // Pruning and merging lose nothing only if something is feasible.
    if ((pruned || merged)
        && !isFeasible()
        && (bound >= survey.infeasibleFloor() || budget.isPastHalf())) {
      pruned = false;
      merged = false;
      return prepare();
    }
    SearchStage stage = searches.nextStage();
    budget.beginStage(searches.workPerStage());
    return order(
        AutoOrder.newBuilder().setSearch(stage),
        (sums, maxima) -> {
          budget.endStage();
          return searches
              .hear(new Tally(stage, sums), maxima)
              .map(this::nominate)
              .orElseGet(this::proceed);
        });
  }

  /** If the component fits, its agents finish and no poll follows. */
  private AutoOrder solve(long work, Supplier<AutoOrder> otherwise) {
    if (!maySolve || budget.stagesLeft() < 2) {
      return otherwise.get();
    }
    AutoOrder.Builder order = AutoOrder.newBuilder();
    order.getSolveBuilder().setCells(MOST_EXACT_CELLS).setWork(work);
    return afterCommit(() -> order(order, (sums, maxima) -> otherwise.get()));
  }

  private AutoOrder nominate(AutoOrder.Nominate nominee) {
    return order(AutoOrder.newBuilder().setNominate(nominee), (sums, maxima) -> proceed());
  }

  private AutoOrder raise() {
    double work = BOUND_SWEEPS * (double) (survey.messageWork() + 2 * survey.boundCells());
    boundStages += Math.max(1, work / Objects.requireNonNull(portfolio).workPerStage());
    boolean tight = (double) (bound - survey.floor()) > TIGHT * (double) (held - survey.floor());
    if (boundStages > (tight ? TIGHT_BOUND_SHARE : BOUND_SHARE) * stagesBeforeBound
        || survey.boundCells() > CELLS
        || held == bound
        || budget.stagesLeft() < 1) {
      return proceed();
    }
    budget.spend(work);
    AutoOrder.Builder order = AutoOrder.newBuilder();
    order.getRaiseBuilder().setSweeps(BOUND_SWEEPS).setPruned(pruned);
    return order(
        order,
        (sums, maxima) -> {
          long before = bound;
          prove(survey.floor() + DualBound.score(sums[0], scoring));
          boolean rising = (double) (bound - before) > BOUND_PROGRESS * (double) (held - before);
          AutoOrder.Builder guesses = AutoOrder.newBuilder();
          guesses.getNominateBuilder().setGuesses(true);
          return order(guesses, (none, nothing) -> rising ? raise() : proceed());
        });
  }

  private AutoOrder end() {
    return afterCommit(
        () ->
            held == bound
                ? AutoOrder.newBuilder().setStop(true).build()
                : AutoOrder.newBuilder().setFinish(true).build());
  }

  /** Nobody may move until the root has committed the last winner, which an empty poll proves. */
  private AutoOrder afterCommit(Supplier<AutoOrder> next) {
    return order(AutoOrder.newBuilder(), (sums, maxima) -> next.get());
  }
}
