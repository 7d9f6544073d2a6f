package dev.tandem.answer;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.Cumulative;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays out the tasks of a problem's cumulative constraints. */
final class TimetableBuilder {
  private static final int MOST_LANES = 60;
  private static final int MOST_TASKS_PER_LANE = 100;
  private static final int MOST_PROFILES = 8;
  private static final int MOST_SLICES = 200;

  private final PricedAssignment assignment;
  private final List<Resource> resources = new ArrayList<>();
  private final BitSet tasks = new BitSet();

  private record Resource(Constraint constraint, Cumulative rule, List<BigDecimal> prices) {}

  private record Placed(int variable, long start, long end) {}

  private record Draft(String name, List<Placed> tasks) {}

  TimetableBuilder(PricedAssignment assignment) {
    this.assignment = assignment;
    List<Constraint> constraints = assignment.problem().constraints();
    for (int index = 0; index < constraints.size(); index++) {
      Constraint constraint = constraints.get(index);
      if (constraint.function() instanceof Cumulative rule && rule.arity() > 0) {
        resources.add(new Resource(constraint, rule, assignment.prices(index)));
        PricedAssignment.scope(constraint).forEach(tasks::set);
      }
    }
  }

  boolean isTask(int variable) {
    return tasks.get(variable);
  }

  /** Empty if there are no tasks. */
  Optional<Timetable> build() {
    if (resources.isEmpty()) {
      return Optional.empty();
    }
    List<Draft> lanes = new ArrayList<>();
    Set<Placed> loose = new LinkedHashSet<>();
    for (Resource resource : resources) {
      if (resource.rule.isNoOverlap()) {
        lanes.add(new Draft(resource.constraint.name(), placed(resource)));
      } else {
        loose.addAll(placed(resource));
      }
    }
    lanes.forEach(lane -> lane.tasks.forEach(loose::remove));
    loose.stream()
        .sorted(Comparator.comparingLong(Placed::start))
        .forEach(task -> lanes.add(new Draft(assignment.name(task.variable), List.of(task))));
    List<Placed> all = lanes.stream().flatMap(lane -> lane.tasks.stream()).toList();
    long start = all.stream().mapToLong(Placed::start).min().orElseThrow();
    long end = Math.max(start + 1, all.stream().mapToLong(Placed::end).max().orElseThrow());
    long slice = (end - start + MOST_SLICES - 1) / MOST_SLICES;
    List<Timetable.Profile> profiles =
        resources.stream()
            .filter(resource -> !resource.rule.isNoOverlap())
            .map(resource -> profile(resource, start, end, slice))
            .sorted(Comparator.comparing(TimetableBuilder::burden, Burden.WORST_FIRST))
            .toList();
    return Optional.of(
        new Timetable(
            start,
            end,
            Excerpt.worstOf(lanes, this::burden, MOST_LANES, this::lane),
            Excerpt.of(profiles, MOST_PROFILES, profile -> profile),
            slice));
  }

  /** By start. */
  private List<Placed> placed(Resource resource) {
    int[] tuple = assignment.tuple(resource.constraint);
    return IntStream.range(0, tuple.length)
        .mapToObj(
            task -> {
              long start = resource.rule.starts()[task][tuple[task]];
              return new Placed(
                  resource.constraint.variable(task),
                  start,
                  start + resource.rule.durations()[task]);
            })
        .sorted(Comparator.comparingLong(Placed::start))
        .toList();
  }

  private Burden burden(Draft lane) {
    return assignment.burden(lane.tasks.stream().mapToInt(Placed::variable));
  }

  private static Burden burden(Timetable.Profile profile) {
    return new Burden(
        (int) IntStream.range(0, profile.loads().size()).filter(profile::overloaded).count(),
        0,
        profile.prices().stream().mapToDouble(price -> price.abs().doubleValue()).max().orElse(0));
  }

  private Timetable.Lane lane(Draft lane) {
    return new Timetable.Lane(
        lane.name,
        Excerpt.worstOf(
            lane.tasks,
            task -> assignment.burden(task.variable),
            MOST_TASKS_PER_LANE,
            task ->
                new Timetable.Task(
                    assignment.name(task.variable),
                    assignment.variable(task.variable).owner(),
                    task.start,
                    task.end,
                    assignment.burden(task.variable).broken() > 0)));
  }

  private Timetable.Profile profile(Resource resource, long start, long end, long slice) {
    Cumulative rule = resource.rule;
    int points = (int) ((end - start + slice - 1) / slice);
    long[] loads = new long[points];
    long[] capacities = new long[points];
    Arrays.setAll(capacities, point -> rule.capacityAt(start + point * slice));
    for (Cumulative.Step step : rule.profile(assignment.tuple(resource.constraint))) {
      for (int point = (int) ((step.start() - start) / slice);
          start + point * slice < step.end();
          point++) {
        long from = start + point * slice;
        long capacity =
            Overloads.leastCapacity(
                rule, Math.max(from, step.start()), Math.min(from + slice, step.end()));
        if (loads[point] == 0 || capacity - step.load() < capacities[point] - loads[point]) {
          loads[point] = step.load();
          capacities[point] = capacity;
        }
      }
    }

    BigDecimal[] prices = new BigDecimal[resource.prices.isEmpty() ? 0 : points];
    Arrays.fill(prices, BigDecimal.ZERO);
    long earliest = Stream.of(rule.starts()).flatMapToLong(Arrays::stream).min().orElseThrow();
    for (int i = 0; i < resource.prices.size(); i++) {
      long time = earliest + i;
      if (time >= start && time < end) {
        int point = (int) ((time - start) / slice);
        prices[point] = prices[point].max(resource.prices.get(i));
      }
    }
    return new Timetable.Profile(
        resource.constraint.name(),
        decimals(loads, rule),
        decimals(capacities, rule),
        List.of(prices));
  }

  private static List<BigDecimal> decimals(long[] units, Cumulative rule) {
    return Arrays.stream(units)
        .mapToObj(each -> SharedSum.decimal(each, rule.loadScale()))
        .toList();
  }
}
