package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.AutoOrder;
import java.nio.LongBuffer;

/** Groups the variables that are tied one to one, a few steps at a time. */
record MergePhase(boolean pruned, int stepsSoFar) implements Phase {
  private static final int STEPS = 2;
  private static final int MOST_STEPS = 32;

  /** The agents that still change their leader, and those whose leader is another agent. */
  record Report(long changing, long followers) {
    PollReport encode() {
      return PollReport.ofSums(changing, followers);
    }

    static Report decode(PollReport report) {
      LongBuffer sums = LongBuffer.wrap(report.sums());
      return new Report(sums.get(), sums.get());
    }
  }

  @Override
  public AutoOrder.Builder order(Director director) {
    return AutoOrder.newBuilder().setMerge(STEPS);
  }

  @Override
  public Phase next(Director director, PollReport report) {
    Report groups = Report.decode(report);
    return groups.changing() > 0 && stepsSoFar < MOST_STEPS
        ? new MergePhase(pruned, stepsSoFar + STEPS)
        : new PreparePhase(pruned, groups.changing() == 0 && groups.followers() > 0);
  }
}
