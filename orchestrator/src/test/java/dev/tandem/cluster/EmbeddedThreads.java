package dev.tandem.cluster;

import dev.tandem.run.Cut;
import dev.tandem.run.Result;
import dev.tandem.run.RunPlan;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Embedded mode on a given number of threads, whatever the algorithm and the machine. */
public final class EmbeddedThreads {
  private EmbeddedThreads() {}

  public static Result run(RunPlan plan, Cut cut, int threads) {
    Timing noWarmUp = new Timing(Optional.of(Duration.ZERO), 1);
    RunControl control =
        new RunControl(System.nanoTime(), ResumePoint.fresh(), () -> false, List.of(), noWarmUp);
    try (EmbeddedNodes nodes = new EmbeddedNodes(threads)) {
      return new Result(plan, cut, nodes.runAsOne(plan, cut, control));
    }
  }
}
