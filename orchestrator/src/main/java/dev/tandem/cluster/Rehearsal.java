package dev.tandem.cluster;

import dev.tandem.algorithm.Randomness;
import dev.tandem.delay.Impairments;
import dev.tandem.delay.LinkConditions;
import dev.tandem.delay.OwnerLink;
import dev.tandem.host.DelayMeasurements;
import dev.tandem.loop.Loop;
import dev.tandem.loop.RunClock;
import dev.tandem.proto.v1.Command;
import dev.tandem.run.Cut;
import dev.tandem.run.RunPlan;
import java.time.Duration;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/**
 * Warms an epoch's nodes, and this JVM, before time 0. Throwaway agents run the real algorithm on
 * the real links in short takes, each from a seed of its own, so that starting and moving are
 * compiled as well as messaging. Their clock runs fast, so that many messages pass through the code
 * of the real delays.
 */
final class Rehearsal {
  private static final long MILLI = 1_000_000;
  private static final long TAKE_NANOS = 400 * MILLI;
  private static final long LONGEST_NANOS = 7000 * MILLI;
  private static final long TYPICAL_DELAY_NANOS = MILLI;
  private static final int TYPICAL_BYTES = 50;

  /** Enough of a throwaway trace to warm the code that keeps the real one. */
  private static final int TRACED_EVENTS = 20_000;

  /** Between the run's start command and its time 0, compilers finish what they have queued. */
  private static final long REST_NANOS = 200 * MILLI;

  /** The JVMs for each core that those lengths suit. */
  private static final int JVMS_PER_CORE = 5;

  /** Lateness has stopped falling when so many takes in a row fail to lower it by a tenth. */
  private static final int PATIENCE = 3;

  private final Loop loop;
  private final RunPlan plan;
  private final Cut cut;
  private final Epoch epoch;
  private final Optional<Duration> length;
  private final LongConsumer onEnd;
  private final long startedAtNanos;
  private final double crowding;
  private final double dilation;
  private Loop.Timer timer = Loop.Timer.NONE;
  private ConvergenceWatch watch;
  private int takes;
  private int takesWithoutGain;
  private long leastLateness = Long.MAX_VALUE;

  /** At its end, it tells {@code onEnd} how many nanoseconds the nodes should rest. */
  Rehearsal(Loop loop, RunPlan plan, Cut cut, Epoch epoch, Timing timing, LongConsumer onEnd) {
    this.loop = loop;
    this.plan = plan;
    this.cut = cut;
    this.epoch = epoch;
    this.length = timing.warmUp();
    this.onEnd = onEnd;
    this.watch = new ConvergenceWatch(loop, cut);
    this.startedAtNanos = loop.nanoTime();
    double room = JVMS_PER_CORE * Runtime.getRuntime().availableProcessors();
    this.crowding = epoch.hidesHop() ? Math.max(1, epoch.nodes().size() / room) : 1;
    Impairments impairments = plan.network().impairments();
    Stream<LinkConditions> usual =
        Stream.concat(Stream.of(LinkConditions.NONE), impairments.rules().stream());
    double typical =
        plan.slowestMeanDelay()
            + usual
                .mapToDouble(rule -> typicalNanos(rule.over(impairments.defaults())))
                .max()
                .orElse(0);
    this.dilation = Math.max(1e-6, Math.min(1, TYPICAL_DELAY_NANOS * crowding / typical));
  }

  /** What a message waits besides its delay: to leave, and for the copies that are lost. */
  private static double typicalNanos(LinkConditions link) {
    double loss = Math.min(link.lossOrDefault().share(), OwnerLink.MOST_LOSS_TO_RESEND);
    double timeout = (double) link.onLossOrDefault().timeout().ticks();
    return (double) link.bandwidthOrDefault().nanosFor(TYPICAL_BYTES) + timeout * loss / (1 - loss);
  }

  void beginTake() {
    long seed = Randomness.rehearsal(plan.seed(), takes++);
    Cut throwaway = cut.forRehearsal(seed);
    if (epoch.traced) {
      throwaway.startTrace(TRACED_EVENTS);
    }
    int nodes = epoch.nodes().size();
    ReportMerge merge = new ReportMerge(throwaway, nodes, 0, Long.MAX_VALUE);
    ConvergenceWatch takesWatch = new ConvergenceWatch(loop, throwaway);
    watch = takesWatch;
    long leadNanos = epoch.startLeadNanos();
    Command.Start.Builder start = Command.Start.newBuilder().setRehearsalSeed(seed);
    epoch.start(
        start,
        new RunClock(loop, loop.nanoTime() + leadNanos, dilation),
        merge,
        () -> takesWatch.look(merge.time(), false));
    long takeNanos = Math.min((long) (TAKE_NANOS * crowding), limitNanos() - elapsedNanos());
    timer = loop.schedule(leadNanos + Math.max(0, takeNanos), this::endTake);
  }

  private void endTake() {
    watch.close();
    epoch.endRehearsal(this::decide);
  }

  private void decide(DelayMeasurements measured) {
    long lateness = measured.excess().getValueAtPercentile(50);

    takesWithoutGain = (double) lateness < 0.9 * (double) leastLateness ? 0 : takesWithoutGain + 1;
    leastLateness = takesWithoutGain == 0 ? lateness : leastLateness;
    if (elapsedNanos() < limitNanos() && (length.isPresent() || takesWithoutGain < PATIENCE)) {
      beginTake();
    } else {
      onEnd.accept(Math.min((long) (REST_NANOS * crowding), limitNanos() / 10));
    }
  }

  private long limitNanos() {
    return length.map(Duration::toNanos).orElse((long) (LONGEST_NANOS * crowding));
  }

  private long elapsedNanos() {
    return loop.nanoTime() - startedAtNanos;
  }

  /** Does no more, and returns how long it has taken. */
  Duration close() {
    timer.cancel();
    watch.close();
    return Duration.ofNanos(elapsedNanos());
  }
}
