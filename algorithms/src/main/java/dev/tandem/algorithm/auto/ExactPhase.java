package dev.tandem.algorithm.auto;

import dev.tandem.problem.Problem;
import dev.tandem.proto.v1.AutoOrder;

/** Tries {@code dpop}. If the component fits, its agents finish and no poll follows. */
record ExactPhase(long work, Phase otherwise) implements Phase {
  /** A larger solve waits until the search has an answer to show meanwhile. */
  static final long QUICK_WORK = 1 << 24;

  private static final long MOST_WORK = 1 << 30;
  private static final long MOST_CELLS = 1 << 24;

  /** Whether even one table of all the variables would fit. */
  static boolean surelyFits(Problem problem) {
    return problem.variables().stream()
            .mapToDouble(v -> v.domain().size())
            .reduce(1, (a, b) -> a * b)
        <= MOST_CELLS;
  }

  static Phase ifAllowed(Director director, long work, Phase otherwise) {
    return !director.maySolve || director.budget.stagesLeft() < 2
        ? otherwise
        : new AwaitCommit(new ExactPhase(Math.min(MOST_WORK, work), otherwise));
  }

  @Override
  public AutoOrder.Builder order(Director director) {
    return AutoOrder.newBuilder()
        .setSolve(AutoOrder.Solve.newBuilder().setCells(MOST_CELLS).setWork(work));
  }

  @Override
  public Phase next(Director director, PollReport report) {
    return otherwise;
  }
}
