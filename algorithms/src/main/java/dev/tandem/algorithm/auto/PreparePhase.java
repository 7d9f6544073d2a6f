package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.AutoOrder;

/** Sets up a search, perhaps on pruned domains and merged variables, and picks its strategies. */
record PreparePhase(boolean pruned, boolean merged) implements Phase {
  private long ceiling(Director director) {
    Survey survey = director.survey();
    return merged && director.leastTiePenalty != Long.MAX_VALUE
        ? survey.ceilingBeside(director.leastTiePenalty)
        : survey.ceiling();
  }

  @Override
  public AutoOrder.Builder order(Director director) {
    return AutoOrder.newBuilder()
        .setPrepare(
            AutoOrder.Prepare.newBuilder()
                .setCeiling(ceiling(director))
                .setPruned(pruned)
                .setMerged(merged)
                .setCells((int) (Director.CELLS / director.survey().agents())));
  }

  @Override
  public Phase next(Director director, PollReport report) {
    CostStatistics costs = CostStatistics.Report.decode(report).statistics(director.scoring);
    Portfolio portfolio = new Portfolio(director.survey(), costs, director.budget, director.random);
    director.context.describeMethod(
        (pruned ? "arc consistency, " : "")
            + (merged ? "merged one-to-one variables, " : "")
            + String.join(", ", portfolio.methods()));
    return new SearchPhase(this, portfolio);
  }
}
