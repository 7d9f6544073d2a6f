package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.AutoOrder;
import java.nio.LongBuffer;

/** Arc consistency, a few steps at a time, until no agent drops a value. */
record PrunePhase(int stepsSoFar) implements Phase {
  private static final int STEPS = 4;
  private static final int MOST_STEPS = 256;

  /** The agents that still drop values, those that have none left, and the values dropped. */
  record Report(long changing, long emptied, long dropped) {
    PollReport encode() {
      return PollReport.ofSums(changing, emptied, dropped);
    }

    static Report decode(PollReport report) {
      LongBuffer sums = LongBuffer.wrap(report.sums());
      return new Report(sums.get(), sums.get(), sums.get());
    }
  }

  @Override
  public AutoOrder.Builder order(Director director) {
    return AutoOrder.newBuilder().setPrune(STEPS);
  }

  @Override
  public Phase next(Director director, PollReport report) {
    Report domains = Report.decode(report);
    if (domains.emptied() > 0) {
      director.proveInfeasible();
    } else if (domains.changing() == 0) {
      return new MergePhase(domains.dropped() > 0, 0);
    } else if (stepsSoFar < MOST_STEPS) {
      return new PrunePhase(stepsSoFar + STEPS);
    }
    return new PreparePhase(false, false);
  }
}
