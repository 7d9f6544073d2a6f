package dev.tandem.live;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** The pages that are open, each under a name that it drew. Safe from any thread. */
final class Viewers {
  /** A page asks again as soon as it has drawn. One that is silent for so long has been closed. */
  private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final long ANSWER_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final int MOST = 64;

  private final Map<String, Long> askedAtNanos = new HashMap<>();
  private boolean ending;

  /** Holds a page's request, so that it is answered four times a second at most. */
  synchronized void pace(String viewer) throws InterruptedException {
    forgetSilent();
    Long before = askedAtNanos.get(viewer);
    if (before != null) {
      await(() -> ending, before + ANSWER_NANOS - System.nanoTime());
    }
    if (before != null || askedAtNanos.size() < MOST) {
      askedAtNanos.put(viewer, System.nanoTime());
      notifyAll();
    }
  }

  /** A page has been closed, or has the last state. */
  synchronized void leave(String viewer) {
    askedAtNanos.remove(viewer);
    notifyAll();
  }

  synchronized void awaitFirst(Duration patience) throws InterruptedException {
    await(() -> !askedAtNanos.isEmpty(), patience.toNanos());
  }

  /** Lets every request through at once, and waits a little until all open pages have left. */
  synchronized void seeOut() throws InterruptedException {
    ending = true;
    notifyAll();
    forgetSilent();
    await(askedAtNanos::isEmpty, SILENCE_NANOS);
  }

  private void forgetSilent() {
    askedAtNanos.values().removeIf(nanos -> System.nanoTime() - nanos > SILENCE_NANOS);
  }

  private void await(BooleanSupplier condition, long nanos) throws InterruptedException {
    long start = System.nanoTime();
    for (long left = nanos;
        !condition.getAsBoolean() && left > 0;
        left = nanos - (System.nanoTime() - start)) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }
}
