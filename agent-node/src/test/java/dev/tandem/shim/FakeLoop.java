package dev.tandem.shim;

import dev.tandem.loop.Loop;
import java.util.Comparator;
import java.util.PriorityQueue;

/** A loop whose clock moves only when a test says so. */
public final class FakeLoop implements Loop {
  private record Task(long due, long sequence, Runnable action) {}

  private final PriorityQueue<Task> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Task::due).thenComparingLong(Task::sequence));
  private long now;
  private long sequence;

  @Override
  public long nanoTime() {
    return now;
  }

  @Override
  public void execute(Runnable action) {
    schedule(0, action);
  }

  @Override
  public Timer schedule(long delayNanos, Runnable action) {
    Task task = new Task(now + Math.max(0, delayNanos), sequence++, action);
    tasks.add(task);
    return () -> tasks.remove(task);
  }

  public void advance(long nanos) {
    long until = now + nanos;
    while (!tasks.isEmpty() && tasks.peek().due() <= until) {
      Task task = tasks.remove();
      now = task.due();
      task.action().run();
    }
    now = until;
  }

  public boolean isIdle() {
    return tasks.isEmpty();
  }
}
