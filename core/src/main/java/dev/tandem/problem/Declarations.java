package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Makes {@link Declared} functions from the variables and numbers that a user gives, and refuses
 * those that make no sense. {@link SumTerms} makes sums.
 */
@API(status = INTERNAL)
public final class Declarations {
  /** The largest magnitude of a time. */
  private static final long LATEST = 1L << 60;

  private Declarations() {}

  /**
   * A constraint that the user declared. One of no variables is a constant, and becomes a table.
   */
  public static Constraint constraint(String name, int[] scope, Declared function) {
    return new Constraint(
            name,
            scope,
            scope.length > 0
                ? function
                : new DenseTable(scope, function.scale(), Tuples.costs(function)))
        .asDeclared();
  }

  static void checkOrder(BigDecimal atLeast, BigDecimal atMost) {
    if (atLeast.compareTo(atMost) > 0) {
      throw new InputException(
          "it asks for at least %s and at most %s. Are the two limits swapped?"
              .formatted(atLeast.toPlainString(), atMost.toPlainString()));
    }
  }

  /** {@code member} says whether the value at an index of a domain is part of a run. */
  public static Runs runs(
      List<Variable> scope, BiPredicate<Domain, Integer> member, int atLeast, int atMost) {
    if (Math.min(atLeast, atMost) < 0) {
      throw new InputException("the length of a run cannot be negative");
    }
    checkOrder(BigDecimal.valueOf(atLeast), BigDecimal.valueOf(atMost));
    boolean[][] members =
        rows(
            scope,
            boolean[][]::new,
            variable -> {
              boolean[] row = new boolean[variable.domain().size()];
              for (int value = 0; value < row.length; value++) {
                row[value] = member.test(variable.domain(), value);
              }
              return row;
            });
    return new Runs(members, atLeast, Math.min(atMost, Math.max(atLeast, scope.size())));
  }

  public static AllDifferent allDifferent(List<Variable> scope) {
    Map<Object, Integer> keys = new HashMap<>();
    return new AllDifferent(
        rows(
            scope,
            int[][]::new,
            variable ->
                IntStream.range(0, variable.domain().size())
                    .mapToObj(value -> Domain.key(variable.domain().value(value)))
                    .mapToInt(key -> keys.computeIfAbsent(key, unused -> keys.size()))
                    .toArray()));
  }

  /** {@code capacities} has one for each time from 0 if {@code byTime}, and otherwise just one. */
  public static Cumulative cumulative(
      List<Variable> starts,
      long[] durations,
      List<BigDecimal> demands,
      List<BigDecimal> capacities,
      boolean byTime) {
    for (long duration : durations) {
      if (duration > LATEST) {
        throw new InputException("the duration " + duration + " is too long. Use a larger unit");
      }
    }
    int scale =
        Stream.concat(demands.stream(), capacities.stream())
            .mapToInt(Decimals::places)
            .reduce(0, Math::max);
    // The load can reach the total of the demands, so that must fit too.
    Decimals.units(demands.stream().reduce(BigDecimal.ZERO, BigDecimal::add), scale);
    return new Cumulative(
        rows(starts, long[][]::new, Declarations::times),
        durations,
        demands.stream().mapToLong(demand -> Decimals.units(demand, scale)).toArray(),
        capacities.stream().mapToLong(capacity -> Decimals.units(capacity, scale)).toArray(),
        byTime,
        scale);
  }

  private static long[] times(Variable start) {
    long[] times = new long[start.domain().size()];
    for (int value = 0; value < times.length; value++) {
      if (!(Domain.key(start.domain().value(value)) instanceof Long time)
          || time < -LATEST
          || time > LATEST) {
        throw new InputException(
            "%s is the start of a task, so its values must be whole numbers, and %s is none. Count time in steps, as in [0 .. 47]"
                .formatted(start.name(), start.domain().spelling(value)));
      }
      times[value] = time;
    }
    return times;
  }

  /** A row for each variable. Variables with the same domain share one. */
  private static <T> T[] rows(
      List<Variable> scope, IntFunction<T[]> array, Function<Variable, T> row) {
    Limits.ARITY.check(scope.size());
    IdentityHashMap<Domain, T> made = new IdentityHashMap<>();
    return scope.stream()
        .map(variable -> made.computeIfAbsent(variable.domain(), unused -> row.apply(variable)))
        .toArray(array);
  }
}
