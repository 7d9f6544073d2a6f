package dev.tandem.local;

import static java.util.Objects.requireNonNull;

import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Cumulative;
import java.util.Map;
import java.util.TreeMap;

/** A resource's load over time. Moving a task costs as much as the steps that it spans. */
final class Profile extends RunningCost.Incremental {
  private final Cumulative resource;

  /** The load from each time at which it changes. */
  private final TreeMap<Long, Long> loads = new TreeMap<>(Map.of(Long.MIN_VALUE, 0L));

  private long timeOverloaded;

  Profile(Cumulative resource, int[] tuple) {
    super(resource, tuple);
    this.resource = resource;
    countAll();
  }

  @Override
  void count(int task, int sign) {
    long start = resource.starts()[task][tuple[task]];
    long end = start + resource.durations()[task];
    long demand = sign * resource.demands()[task];
    if (start == end || demand == 0) {
      return;
    }
    long before = loadAt(start - 1);
    long after = loadAt(end);
    long load = loadAt(start);
    loads.put(end, after);
    if (load + demand == before) {
      loads.remove(start);
    } else {
      loads.put(start, load + demand);
    }
    long since = start;
    for (Map.Entry<Long, Long> step : loads.subMap(start, false, end, true).entrySet()) {
      long until = step.getKey();
      timeOverloaded += overloaded(since, until, load + demand) - overloaded(since, until, load);
      if (until < end) {
        since = until;
        load = step.setValue(step.getValue() + demand);
      }
    }
    if (load + demand == after) {
      loads.remove(end);
    }
  }

  private long loadAt(long time) {
    return requireNonNull(loads.floorEntry(time)).getValue();
  }

  /** For how much of a stretch of time a load is above the capacity. */
  private long overloaded(long start, long end, long load) {
    if (!resource.byTime() || load == 0) {
      return load > resource.capacityAt(start) ? end - start : 0;
    }
    long overloaded = end - start;
    for (long time = Math.max(0, start);
        time < Math.min(end, resource.capacities().length);
        time++) {
      overloaded -= load <= resource.capacityAt(time) ? 1 : 0;
    }
    return overloaded;
  }

  @Override
  long cost() {
    return timeOverloaded > 0 ? CostFunction.FORBIDDEN : 0;
  }
}
