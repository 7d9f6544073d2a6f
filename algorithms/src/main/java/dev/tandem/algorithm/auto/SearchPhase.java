package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.auto.budget.SearchBudget;
import dev.tandem.proto.v1.AutoOrder;

/** A stage of the search. Once it has a first answer, it makes way for one try at a proof. */
record SearchPhase(PreparePhase setup, Portfolio portfolio) implements Phase {
  @Override
  public Phase enter(Director director) {
    SearchBudget budget = director.budget;
    boolean spent = budget.isSpent(director.isFeasible());
    if (setup.merged()
        && director.mayGainByUntying()
        && !director.isOptimal()
        && (spent || budget.isPastHalf())
        && budget.stagesLeft() > Portfolio.FIRST_STAGES) {
      budget.improved();
      return new PreparePhase(setup.pruned(), false);
    }
    if (director.isOptimal() || spent) {
      return new AwaitCommit(new End());
    }
    if (!director.triedToProve && portfolio.hasAFirstAnswer()) {
      director.triedToProve = true;
      Phase bound = new BoundPhase(this, portfolio.hasCosts() ? budget.stagesLeft() : 0, 0);
      Phase proof =
          budget.isShortOfHops()
              ? bound
              : ExactPhase.ifAllowed(director, budget.exactWork(), bound);
      return proof.enter(director);
    }
    // Pruning and merging lose nothing only if something is feasible.
    if ((setup.pruned() || setup.merged())
        && !director.isFeasible()
        && (director.isProvedInfeasible() || budget.isPastHalf())) {
      return new PreparePhase(false, false);
    }
    return this;
  }

  @Override
  public AutoOrder.Builder order(Director director) {
    AutoOrder.Builder order = AutoOrder.newBuilder().setSearch(portfolio.nextStage());
    director.budget.beginStage(portfolio.workPerStage());
    return order;
  }

  @Override
  public Phase next(Director director, PollReport report) {
    director.budget.endStage();
    return portfolio.hear(report).<Phase>map(best -> new Nominate(best, this)).orElse(this);
  }
}
