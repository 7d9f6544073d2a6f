package dev.tandem.bench;

import dev.tandem.api.Solver;
import dev.tandem.run.Fidelity.Quantiles;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;

/** How late messages are between two JVMs while the shim holds 10,000 of them. */
final class Lateness {
  /** Echo keeps one message on each link. */
  private static final int VARIABLES_PER_SIDE = 100;

  private static final int WARM_UP = 6;
  private static final int ROUNDS = 3;
  private static final Duration LENGTH = Duration.ofSeconds(15);

  private Lateness() {}

  static void measure() throws IOException, InterruptedException {
    try (NodePair nodes = new NodePair()) {
      Solver solver =
          Solver.of(Problems.twoSides(VARIABLES_PER_SIDE, 1)).algorithm("echo").on(nodes.cluster());
      for (int round = 0; round < WARM_UP; round++) {
        CheckedRuns.sound(solver.delay("uniform:2s").timeout(LENGTH.dividedBy(2)));
      }
      compare(solver.timeout(LENGTH), Duration.ofSeconds(2));
      compare(solver, Duration.ofSeconds(10));
    }
  }

  private static void compare(Solver solver, Duration longest) throws InterruptedException {
    String delay = "uniform:" + longest.toSeconds() + "s";
    List<Quantiles> ours = new ArrayList<>();
    List<Quantiles> bare = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      ours.add(CheckedRuns.sound(solver.delay(delay)).ending().fidelity().orElseThrow().excess());
      bare.add(bareTimer(longest.toNanos()));
    }
    String name = "Observed less requested delay, 10,000 held under " + delay;
    MarkdownTable.row(
        name + ", median",
        millis(ours, Quantiles::median),
        "bare timer",
        millis(bare, Quantiles::median),
        "ms");
    MarkdownTable.row(
        name + ", 99th percentile",
        millis(ours, Quantiles::p99),
        "bare timer",
        millis(bare, Quantiles::p99),
        "ms");
  }

  private static double millis(List<Quantiles> rounds, ToLongFunction<Quantiles> figure) {
    return MarkdownTable.median(
        rounds.stream().map(round -> figure.applyAsLong(round) / 1e6).toList());
  }

  /** The same number of timers with the same delays, in one thread, with no network. */
  private static Quantiles bareTimer(long longestNanos) throws InterruptedException {
    ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1);
    Histogram lateness = new Histogram(3);
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < VARIABLES_PER_SIDE * VARIABLES_PER_SIDE; i++) {
      timer.execute(() -> hold(timer, random, longestNanos, lateness));
    }
    TimeUnit.SECONDS.sleep(2);
    timer.execute(lateness::reset);
    TimeUnit.NANOSECONDS.sleep(LENGTH.toNanos());
    timer.shutdownNow();
    if (!timer.awaitTermination(1, TimeUnit.MINUTES)) {
      throw new IllegalStateException("the timer did not stop");
    }
    return new Quantiles(lateness.getValueAtPercentile(50), lateness.getValueAtPercentile(99));
  }

  private static void hold(
      ScheduledThreadPoolExecutor timer,
      SplittableRandom random,
      long longestNanos,
      Histogram lateness) {
    long delay = random.nextLong(longestNanos);
    long due = System.nanoTime() + delay;
    var unused =
        timer.schedule(
            () -> {
              lateness.recordValue(System.nanoTime() - due);
              hold(timer, random, longestNanos, lateness);
            },
            delay,
            TimeUnit.NANOSECONDS);
  }
}
