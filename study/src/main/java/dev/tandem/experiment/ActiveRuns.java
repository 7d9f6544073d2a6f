package dev.tandem.experiment;

import dev.tandem.api.Run;
import dev.tandem.api.Solver;
import dev.tandem.run.Result;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Starts runs, and can stop them all. Safe from any thread. */
final class ActiveRuns {
  private static final long SIGNAL_MILLIS = 500;

  private final Set<Run> active = ConcurrentHashMap.newKeySet();
  private final CountDownLatch stop = new CountDownLatch(1);

  Result solve(Solver solver) {
    Run run = solver.start();
    active.add(run);
    try {
      if (stopped()) {
        run.cancel();
      }
      return run.await();
    } finally {
      active.remove(run);
    }
  }

  void stop() {
    stop.countDown();
    active.forEach(Run::cancel);
  }

  boolean stopped() {
    return stop.getCount() == 0;
  }

  /** Ctrl-C can end a node before it reaches this JVM. That must not pass for a fault. */
  boolean stopsShortly() {
    try {
      return stop.await(SIGNAL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      stop();
      return true;
    }
  }
}
