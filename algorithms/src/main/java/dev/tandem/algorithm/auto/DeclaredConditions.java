package dev.tandem.algorithm.auto;

import static dev.tandem.expression.Conditions.NONE;

import dev.tandem.expression.Conditions;
import dev.tandem.problem.AllDifferent;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.Declared;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Runs;
import dev.tandem.problem.Sum;
import dev.tandem.problem.Tabulation;
import dev.tandem.problem.Tuples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The conditions of a declared constraint: those of a formula that says the same. */
final class DeclaredConditions {
  /** Up to this many tuples, a constraint is searched as a table, as one that is spelt out is. */
  static final int LARGEST_TABLE = 1 << 16;

  /** An all-different is taken apart sooner, since its pairs are tables too. */
  private static final int LARGEST_ALL_DIFFERENT = 128;

  /** The most numbers in the sums that stand for one constraint. */
  private static final double MOST_TERMS = 1 << 18;

  private static final double HARD = Double.POSITIVE_INFINITY;

  private DeclaredConditions() {}

  static Conditions of(Declared function, Objective objective) {
    double tuples = Tuples.count(function);
    if (function instanceof AllDifferent different && tuples > LARGEST_ALL_DIFFERENT) {
      long[][] keys =
          Arrays.stream(different.keys())
              .map(its -> Arrays.stream(its).asLongStream().toArray())
              .toArray(long[][]::new);
      int[] all = IntStream.range(0, keys.length).toArray();
      return new Conditions(
          List.of(), List.of(new Conditions.Distinct(all, keys, HARD, false)), List.of(), true);
    }
    if (tuples <= LARGEST_TABLE) {
      return NONE;
    }
    return function instanceof Sum sum
        ? of(sum, objective)
        : function instanceof Runs runs ? of(runs) : of((Cumulative) function);
  }

  private static Conditions of(Sum sum, Objective objective) {
    SortedMap<Integer, long[]> byPosition = new TreeMap<>();
    int[] tuple = new int[sum.arity()];
    for (Sum.Term term : sum.terms()) {
      if (term.positions().length != 1) {
        return NONE;
      }
      long[] amounts =
          byPosition.computeIfAbsent(term.positions()[0], at -> new long[sum.size(at)]);
      for (int value = 0; value < amounts.length; value++) {
        tuple[term.positions()[0]] = value;
        amounts[value] += sum.amount(term, tuple);
      }
    }
    int[] positions = byPosition.keySet().stream().mapToInt(Integer::intValue).toArray();
    long[][] terms = byPosition.values().toArray(long[][]::new);
    Sum.Limit low = sum.atLeast();
    Sum.Limit high = sum.atMost();
    boolean equality = low != null && low.equals(high);
    List<Conditions.Sum> sums = new ArrayList<>();
    double under = penalty(sum, low, objective);
    double over = penalty(sum, high, objective);
    if (low != null && under > 0) {
      long most = equality ? low.load() : Math.max(low.load(), sum.mostLoad());
      sums.add(new Conditions.Sum(positions, terms, low.load(), most, true, under));
    }
    if (high != null && over > 0 && !equality) {
      long least = Math.min(high.load(), sum.leastLoad());
      sums.add(new Conditions.Sum(positions, terms, least, high.load(), true, over));
    }
    return new Conditions(sums, List.of(), List.of(), under >= 0 && over >= 0 && terms.length > 0);
  }

  /** What any load past a limit costs, to be minimised; NaN if that is not one exact number. */
  private static double penalty(Sum sum, Sum.@Nullable Limit limit, Objective objective) {
    if (limit == null || limit.isHard()) {
      return limit == null ? 0 : HARD;
    }
    return limit.perUnit() != 0
            || sum.scale() != sum.exactScale()
            || Math.abs(limit.penalty()) > Tabulation.LARGEST
        ? Double.NaN
        : (objective == Objective.MIN ? limit.penalty() : -limit.penalty())
            / Tabulation.powerOfTen(sum.scale());
  }

  /** No window may hold a run that is too long, or one that is too short between two gaps. */
  private static Conditions of(Runs runs) {
    List<Conditions.Sum> sums = new ArrayList<>();
    double numbers = 0;
    for (int first = 0; first < runs.arity(); first++) {
      int start = first;
      for (int end = first + 1; end <= runs.arity(); end++) {
        int last = end - 1;
        int width = end - first;
        if (width - 1 == runs.atMost()) {
          sums.add(forbid(runs, first, end, at -> true));
          numbers += (double) width * runs.size(first);
        }
        if (width > 2 && width - 2 < runs.atLeast()) {
          sums.add(forbid(runs, first, end, at -> at != start && at != last));
          numbers += (double) width * runs.size(first);
        }
        if (numbers > MOST_TERMS) {
          return NONE;
        }
      }
    }
    return new Conditions(sums, List.of(), List.of(), true);
  }

  /** At least one position of a window must differ from a pattern of members and gaps. */
  private static Conditions.Sum forbid(Runs runs, int first, int end, IntPredicate isMember) {
    int[] positions = IntStream.range(first, end).toArray();
    long[][] matches = new long[positions.length][];
    for (int at : positions) {
      matches[at - first] =
          IntStream.range(0, runs.size(at))
              .mapToLong(value -> runs.members()[at][value] == isMember.test(at) ? 1 : 0)
              .toArray();
    }
    return new Conditions.Sum(positions, matches, 0, positions.length - 1, true, HARD);
  }

  /** A sum for each time at which the load can rise or the capacity can change. */
  private static Conditions of(Cumulative resource) {
    long[] times =
        LongStream.concat(
                Arrays.stream(resource.starts()).flatMapToLong(Arrays::stream),
                LongStream.rangeClosed(0, resource.byTime() ? resource.capacities().length : -1))
            .distinct()
            .sorted()
            .toArray();
    if ((double) times.length * Arrays.stream(Tuples.sizes(resource)).sum() > MOST_TERMS) {
      return NONE;
    }
    List<Conditions.Sum> sums = new ArrayList<>();
    for (long time : times) {
      SortedMap<Integer, long[]> present = new TreeMap<>();
      long most = 0;
      for (int task = 0; task < resource.arity(); task++) {
        long duration = resource.durations()[task];
        long demand = resource.demands()[task];
        long[] amounts =
            Arrays.stream(resource.starts()[task])
                .map(start -> start <= time && time < start + duration ? demand : 0)
                .toArray();
        if (Arrays.stream(amounts).anyMatch(amount -> amount > 0)) {
          present.put(task, amounts);
          most += demand;
        }
      }
      if (most > resource.capacityAt(time)) {
        sums.add(
            new Conditions.Sum(
                present.keySet().stream().mapToInt(Integer::intValue).toArray(),
                present.values().toArray(long[][]::new),
                0,
                resource.capacityAt(time),
                true,
                HARD));
      }
    }
    return new Conditions(sums, List.of(), List.of(), true);
  }
}
