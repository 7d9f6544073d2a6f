package dev.tandem.answer;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Tasks in time, from {@code start} up to but not including {@code end}.
 *
 * @param lanes one for each resource that takes a task at a time, and one for each other task
 * @param profiles of the resources that take several tasks at a time
 * @param slice how many times each point of a profile stands for
 */
@API(status = INTERNAL)
public record Timetable(
    long start, long end, Excerpt<Lane> lanes, Excerpt<Profile> profiles, long slice) {
  public Timetable {
    if (end <= start || slice < 1) {
      throw new IllegalArgumentException("a timetable takes some time");
    }
  }

  /** A row of a Gantt chart. */
  public record Lane(String name, Excerpt<Task> tasks) {}

  /** {@code broken} says that its variable is in a broken hard constraint. */
  public record Task(String name, String owner, long start, long end, boolean broken) {}

  /**
   * A resource in each slice of time, where it has the least to spare.
   *
   * @param prices the highest of each slice; empty if the algorithm gave none
   */
  public record Profile(
      String name, List<BigDecimal> loads, List<BigDecimal> capacities, List<BigDecimal> prices) {
    public Profile {
      if (loads.isEmpty() || loads.size() != capacities.size()) {
        throw new IllegalArgumentException("a profile has a capacity for each load");
      }
    }

    public boolean overloaded(int point) {
      return loads.get(point).compareTo(capacities.get(point)) > 0;
    }

    /** The first point with the least to spare, among those with any load. */
    public int tightest() {
      return IntStream.range(0, loads.size())
          .boxed()
          .min(
              Comparator.comparing((Integer point) -> loads.get(point).signum() == 0)
                  .thenComparing(point -> capacities.get(point).subtract(loads.get(point))))
          .orElseThrow();
    }
  }
}
