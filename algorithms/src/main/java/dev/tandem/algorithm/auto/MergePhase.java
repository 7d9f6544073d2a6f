package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.AutoOrder;
import java.nio.LongBuffer;
import java.util.Arrays;

/** Groups the variables that are tied one to one, a few steps at a time. */
record MergePhase(boolean pruned, int stepsSoFar) implements Phase {
  private static final int STEPS = 2;
  private static final int MOST_STEPS = 32;

  /**
   * The agents that still change their leader, those whose leader is another agent, and the least
   * penalty of a tie, which is the largest long if all ties are hard.
   */
  record Report(long changing, long followers, long leastPenalty) {
    PollReport encode(boolean withPenalties) {
      return new PollReport(
          new long[] {changing, followers},
          withPenalties ? new long[] {PollReport.reversed(leastPenalty)} : new long[0]);
    }

    static Report decode(PollReport report) {
      LongBuffer sums = LongBuffer.wrap(report.sums());
      return new Report(
          sums.get(), sums.get(), PollReport.reversed(Arrays.stream(report.maxima()).sum()));
    }
  }

  @Override
  public AutoOrder.Builder order(Director director) {
    return AutoOrder.newBuilder().setMerge(STEPS).setTiePenalty(director.survey().tiePenalty());
  }

  @Override
  public Phase next(Director director, PollReport report) {
    Report groups = Report.decode(report);
    director.leastTiePenalty = groups.leastPenalty();
    return groups.changing() > 0 && stepsSoFar < MOST_STEPS
        ? new MergePhase(pruned, stepsSoFar + STEPS)
        : new PreparePhase(pruned, groups.changing() == 0 && groups.followers() > 0);
  }
}
