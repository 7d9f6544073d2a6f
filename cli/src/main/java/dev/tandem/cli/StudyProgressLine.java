package dev.tandem.cli;

import dev.tandem.experiment.StudyProgress;
import java.io.PrintWriter;
import java.time.Duration;

/** An experiment's progress: one line redrawn on a terminal, and a line now and then in a log. */
final class StudyProgressLine implements AutoCloseable {
  private static final long TERMINAL_NANOS = Duration.ofMillis(100).toNanos();
  private static final long LOG_NANOS = Duration.ofSeconds(10).toNanos();

  private final PrintWriter err;
  private final boolean terminal;
  private long shownAtNanos;
  private boolean midLine;

  StudyProgressLine(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  void show(StudyProgress progress) {
    boolean last = progress.done() == progress.total();
    long now = System.nanoTime();
    boolean due = now - shownAtNanos >= (terminal ? TERMINAL_NANOS : LOG_NANOS);
    if (due || last || progress.left().isEmpty()) {
      shownAtNanos = now;
      err.print((terminal ? "\r\u001b[K" : "") + describe(progress));
      midLine = terminal && !last;
      err.print(midLine ? "" : System.lineSeparator());
      err.flush();
    }
  }

  private static String describe(StudyProgress progress) {
    return (progress.done() + " of " + progress.total())
        + (progress.simulated() ? " simulated runs" : " wall-clock runs")
        + (progress.warmingUp() ? ", warming up" : "")
        + (progress.failed() > 0 ? ", " + progress.failed() + " failed" : "")
        + progress
            .left()
            .filter(left -> !left.isZero())
            .map(left -> ", about " + amount(left) + " left")
            .orElse("");
  }

  static String amount(Duration left) {
    return left.toHours() > 0
        ? left.toHours() + " h " + left.toMinutesPart() + " min"
        : (left.toMinutes() > 0 ? left.toMinutes() + " min " : "") + left.toSecondsPart() + " s";
  }

  @Override
  public void close() {
    if (midLine) {
      err.println();
    }
  }
}
