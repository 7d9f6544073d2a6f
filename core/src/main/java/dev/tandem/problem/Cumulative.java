package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Tasks share a resource. Each position is a task, which takes its demand from its start up to, but
 * not including, its start plus its duration. With demands and a capacity of 1, no two overlap.
 *
 * @param starts for each task and value, the time at which it starts
 * @param capacities if {@code byTime}, one for each time from 0, and any other time has none;
 *     otherwise the one that always holds
 * @param loadScale demands and capacities count units of 10<sup>-loadScale</sup>
 */
@API(status = INTERNAL)
@SuppressWarnings("ArrayRecordComponent") // Compared by content, and never changed.
public record Cumulative(
    long[][] starts,
    long[] durations,
    long[] demands,
    long[] capacities,
    boolean byTime,
    int loadScale)
    implements Declared {
  public Cumulative {
    if (durations.length != starts.length
        || demands.length != starts.length
        || (!byTime && capacities.length != 1)) {
      throw new InputException(
          "each task needs a duration and a demand, and the resource a capacity");
    }
    if (Stream.of(durations, demands, capacities)
        .flatMapToLong(Arrays::stream)
        .anyMatch(n -> n < 0)) {
      throw new InputException("a duration, a demand or a capacity cannot be negative");
    }
  }

  public static Cumulative noOverlap(long[][] starts, long[] durations) {
    long[] ones = new long[starts.length];
    Arrays.fill(ones, 1);
    return new Cumulative(starts, durations, ones, new long[] {1}, false, 0);
  }

  public boolean isNoOverlap() {
    return !byTime
        && loadScale == 0
        && capacities[0] == 1
        && Arrays.stream(demands).allMatch(d -> d == 1);
  }

  public long capacityAt(long time) {
    return !byTime
        ? capacities[0]
        : time >= 0 && time < capacities.length ? capacities[(int) time] : 0;
  }

  @Override
  public int arity() {
    return starts.length;
  }

  @Override
  public int size(int position) {
    return starts[position].length;
  }

  /** A stretch of time, up to but not including {@code end}, in which the load does not change. */
  public record Step(long start, long end, long load) {}

  /** The load over time, in order, where it is above zero. */
  public List<Step> profile(int[] tuple) {
    TreeMap<Long, Long> changes = new TreeMap<>();
    for (int task = 0; task < starts.length; task++) {
      long start = starts[task][tuple[task]];
      changes.merge(start, demands[task], Long::sum);
      changes.merge(start + durations[task], -demands[task], Long::sum);
    }
    List<Step> steps = new ArrayList<>();
    long since = 0;
    long load = 0;
    for (Map.Entry<Long, Long> change : changes.entrySet()) {
      if (load > 0) {
        steps.add(new Step(since, change.getKey(), load));
      }
      since = change.getKey();
      load += change.getValue();
    }
    return steps;
  }

  @Override
  public long cost(int[] tuple) {
    for (Step step : profile(tuple)) {
      for (long time = step.start; time < (byTime ? step.end : step.start + 1); time++) {
        if (step.load > capacityAt(time)) {
          return FORBIDDEN;
        }
      }
    }
    return 0;
  }

  @Override
  public int stepsPerTuple() {
    return 20 * arity();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Cumulative that
        && byTime == that.byTime
        && loadScale == that.loadScale
        && Arrays.deepEquals(content(), that.content());
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(content());
  }

  private Object[] content() {
    return new Object[] {starts, durations, demands, capacities};
  }
}
