package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.AutoOrder;

/**
 * Raises the lower bound, and then scores the values that it points at.
 *
 * @param stagesAtStart the stages of search that were left when the bound began
 * @param stagesSpent how many of those it has cost so far
 */
record BoundPhase(SearchPhase search, double stagesAtStart, double stagesSpent) implements Phase {
  private static final int SWEEPS = 16;

  /** The bound is raised while a stage of it closes this share of the gap. */
  private static final double PROGRESS = 0.01;

  /** The bound may take this share of the work that is left. */
  private static final double SHARE = 0.15;

  /** A bound that has come so far from the floor to the answer may soon point at the optimum. */
  private static final double TIGHT = 0.9;

  private static final double TIGHT_SHARE = 0.6;

  /** The bound's height above the floor, in the units of {@link DualBound#share}. */
  record Report(long height) {
    PollReport encode() {
      return PollReport.ofSums(height);
    }

    static Report decode(PollReport report) {
      return new Report(report.sums()[0]);
    }
  }

  private static double work(Survey survey) {
    return SWEEPS * (double) (survey.messageWork() + 2 * survey.boundCells());
  }

  private double stagesAfter(Survey survey) {
    return stagesSpent + Math.max(1, work(survey) / search.portfolio().workPerStage());
  }

  @Override
  public Phase enter(Director director) {
    Survey survey = director.survey();
    boolean tight = director.hasClosed(TIGHT, survey.floor());
    return stagesAfter(survey) > (tight ? TIGHT_SHARE : SHARE) * stagesAtStart
            || survey.boundCells() > Director.CELLS
            || director.isOptimal()
            || director.budget.stagesLeft() < 1
        ? search.enter(director)
        : this;
  }

  @Override
  public AutoOrder.Builder order(Director director) {
    director.budget.spend(work(director.survey()));
    return AutoOrder.newBuilder()
        .setRaise(
            AutoOrder.Raise.newBuilder().setSweeps(SWEEPS).setPruned(search.setup().pruned()));
  }

  @Override
  public Phase next(Director director, PollReport report) {
    Survey survey = director.survey();
    long before = director.bound();
    director.prove(
        survey.floor() + DualBound.score(Report.decode(report).height(), director.scoring));
    return new Nominate(
        AutoOrder.Nominate.newBuilder().setGuesses(true).build(),
        director.hasClosed(PROGRESS, before)
            ? new BoundPhase(search, stagesAtStart, stagesAfter(survey))
            : search);
  }
}
