package dev.tandem.live;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.api.Solver;
import dev.tandem.problem.Cost;
import dev.tandem.run.Result;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apiguardian.api.API;

/**
 * What the page is to show: one run at a time, and how far a study has come. Safe from any thread.
 */
@API(status = INTERNAL)
public final class LiveBoard {
  /** A study's runs can end faster than anyone could look at them. */
  private static final long LEAST_SHOWN_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final int LISTED_RUNS = 5;
  private static final int LISTED_FAULTS = 50;

  record Tally(int done, int left, int failed, Optional<Duration> timeLeft) {}

  record Finished(String label, String status, Cost cost) {}

  /** The faults of the runs that have ended: how many, and the latest first. */
  record Faults(int count, List<RunFault> latest) {}

  record RunFault(String label, String description) {}

  /** {@code number} changes whenever {@code run} does. */
  record Display(
      int number,
      Optional<LiveRun> run,
      Optional<Tally> study,
      List<Finished> finished,
      Faults faults,
      Optional<Path> report,
      boolean over) {}

  private final Set<LiveRun> active = new LinkedHashSet<>();
  private final Deque<Finished> finished = new ArrayDeque<>();
  private final Deque<RunFault> latestFaults = new ArrayDeque<>();
  private int faults;
  private Optional<Path> report = Optional.empty();
  private Optional<Tally> study = Optional.empty();
  private Optional<LiveRun> lastEnded = Optional.empty();
  private Optional<LiveRun> shown = Optional.empty();
  private int number;
  private long shownAtNanos;
  private boolean over;

  LiveBoard() {}

  /** Follows the solver's next run, which {@code label} tells from the others of a study. */
  public Solver follow(Solver solver, String label) {
    LiveRun run = new LiveRun(this, label, System::nanoTime);
    return solver.watch(run).observe(run);
  }

  public synchronized void count(int done, int left, int failed, Optional<Duration> timeLeft) {
    study = Optional.of(new Tally(done, left, failed, timeLeft));
  }

  /** A report has been written to this file. */
  public synchronized void reported(Path file) {
    report = Optional.of(file.toAbsolutePath().normalize());
  }

  synchronized void began(LiveRun run) {
    active.add(run);
  }

  synchronized void ended(LiveRun run, Optional<Result> result) {
    active.remove(run);
    lastEnded = Optional.of(run);
    result.ifPresent(
        it -> finished.addFirst(new Finished(run.label(), it.status().toString(), it.cost())));
    if (finished.size() > LISTED_RUNS) {
      finished.removeLast();
    }
    for (LiveFrame.Fault fault : run.latest().faults()) {
      faults++;
      latestFaults.addFirst(new RunFault(run.label(), fault.description()));
      if (latestFaults.size() > LISTED_FAULTS) {
        latestFaults.removeLast();
      }
    }
  }

  /** Nothing more will run. */
  synchronized void end() {
    over = true;
  }

  /** Stays with a run to its end, and then goes to the oldest that is under way. */
  synchronized Display display() {
    boolean seenOut =
        shown.isEmpty()
            || over
            || (!active.contains(shown.get())
                && System.nanoTime() - shownAtNanos >= LEAST_SHOWN_NANOS);
    Optional<LiveRun> next = active.stream().findFirst().or(() -> lastEnded);
    if (seenOut && !next.equals(shown)) {
      shown = next;
      shownAtNanos = System.nanoTime();
      number++;
    }
    return new Display(
        number,
        shown,
        study,
        List.copyOf(finished),
        new Faults(faults, List.copyOf(latestFaults)),
        report,
        over);
  }
}
