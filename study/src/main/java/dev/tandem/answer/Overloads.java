package dev.tandem.answer;

import dev.tandem.problem.Cumulative;
import java.util.List;
import java.util.stream.IntStream;

/** Where tasks ask more of a resource than it has. */
final class Overloads {
  private Overloads() {}

  /** The least capacity from one time up to, but not including, a later one. */
  static long leastCapacity(Cumulative resource, long start, long end) {
    long least = Math.min(resource.capacityAt(start), resource.capacityAt(end - 1));
    // Outside a list of capacities there is none, so this never runs past the list.
    for (long time = start; resource.byTime() && least > 0 && time < end; time++) {
      least = Math.min(least, resource.capacityAt(time));
    }
    return least;
  }

  /** The positions of the tasks that use the resource at a time when it is overloaded. */
  static IntStream tasks(Cumulative resource, int[] tuple) {
    List<Cumulative.Step> overloads =
        resource.profile(tuple).stream()
            .filter(step -> step.load() > leastCapacity(resource, step.start(), step.end()))
            .toList();
    return IntStream.range(0, tuple.length)
        .filter(task -> resource.demands()[task] > 0)
        .filter(
            task -> {
              long start = resource.starts()[task][tuple[task]];
              long end = start + resource.durations()[task];
              // A task covers a step wholly, or not at all.
              return overloads.stream()
                  .anyMatch(step -> start <= step.start() && step.end() <= end);
            });
  }
}
