package dev.tandem.experiment;

import dev.tandem.live.LiveBoard;
import dev.tandem.monitor.StudyMetrics;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Adds up the progress of both phases, for the metrics and the live page. */
final class RunTally implements Consumer<StudyProgress> {
  private final Optional<StudyMetrics> metrics;
  private final Optional<LiveBoard> live;
  private final int total;
  private int simulated;
  private int timed;
  private int simulatedFailures;
  private int timedFailures;

  /** {@code simulated} and {@code timed} count the runs that each phase starts with as done. */
  RunTally(
      Optional<StudyMetrics> metrics,
      Optional<LiveBoard> live,
      int total,
      int simulated,
      int timed) {
    this.metrics = metrics;
    this.live = live;
    this.total = total;
    this.simulated = simulated;
    this.timed = timed;
    publish(Optional.empty());
  }

  @Override
  public void accept(StudyProgress progress) {
    if (progress.simulated()) {
      simulated = progress.done();
      simulatedFailures = progress.failed();
    } else {
      timed = progress.done();
      timedFailures = progress.failed();
    }
    // The pace of simulated runs says nothing of any wall-clock runs that are still to come.
    boolean lastPhase = progress.total() - progress.done() == total - simulated - timed;
    publish(progress.left().filter(unused -> lastPhase));
  }

  private void publish(Optional<Duration> timeLeft) {
    int done = simulated + timed;
    int failed = simulatedFailures + timedFailures;
    metrics.ifPresent(meters -> meters.count(done, total - done, failed));
    live.ifPresent(board -> board.count(done, total - done, failed, timeLeft));
  }
}
