package dev.tandem.loop;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * A run's time, read from a loop's clock.
 *
 * @param originNanos the instant on the loop's clock that is time 0
 * @param dilation how many of the loop's nanoseconds make one of the run's
 */
@API(status = INTERNAL)
public record RunClock(Loop loop, long originNanos, double dilation) {
  /** A clock that shows {@code time} at an instant on the loop's clock. */
  public static RunClock showing(long time, long atNanos, Loop loop, double dilation) {
    return new RunClock(
        loop, atNanos - new RunClock(loop, 0, dilation).toRealNanos(time), dilation);
  }

  public long now() {
    return toRunTime(loop.nanoTime() - originNanos);
  }

  public long toRunTime(long realNanos) {
    return dilation == 1 ? realNanos : (long) ((double) realNanos / dilation);
  }

  public long toRealNanos(long runTime) {
    return dilation == 1 ? runTime : (long) Math.ceil((double) runTime * dilation);
  }

  /** Runs a task as soon as {@link #now} has reached a time. */
  public Loop.Timer at(long time, Runnable task) {
    return loop.scheduleExactly(toRealNanos(time - now()), task);
  }
}
