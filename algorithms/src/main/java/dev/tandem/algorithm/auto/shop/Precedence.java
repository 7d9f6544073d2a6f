package dev.tandem.algorithm.auto.shop;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Sum;
import java.util.Optional;
import java.util.stream.IntStream;

/** The task {@code after} starts at least {@code lag} later than the task {@code before}. */
record Precedence(int before, int after, long lag) {
  /**
   * Reads a binary constraint as a precedence, if it is exactly one.
   *
   * @param firsts for each variable, the time of its first value
   */
  static Optional<Precedence> of(Constraint constraint, long[] firsts) {
    CostFunction function = constraint.function();
    for (int early = 0; early < 2; early++) {
      int before = constraint.variable(early);
      int after = constraint.variable(1 - early);
      int least = 1 - function.size(early);
      int gap = least;
      while (gap < function.size(1 - early) && costAt(function, early, gap) != 0) {
        gap++;
      }
      long lag = gap + firsts[after] - firsts[before];
      if (lag >= 0 && allowsOnlyFrom(function, early, gap)) {
        return Optional.of(new Precedence(before, after, lag));
      }
    }
    return Optional.empty();
  }

  /** How many tuples {@link #of} may have to try. */
  static long work(CostFunction function) {
    return dependsOnlyOnGap(function) ? 0 : (long) function.size(0) * function.size(1);
  }

  /** The cost of the first tuple whose indices lie so far apart. */
  private static long costAt(CostFunction function, int early, int gap) {
    int[] tuple = new int[2];
    tuple[early] = Math.max(0, -gap);
    tuple[1 - early] = Math.max(0, gap);
    return function.cost(tuple);
  }

  private static boolean allowsOnlyFrom(CostFunction function, int early, int leastGap) {
    if (dependsOnlyOnGap(function)) {
      return IntStream.range(1 - function.size(early), function.size(1 - early))
          .allMatch(gap -> costAt(function, early, gap) == expected(gap, leastGap));
    }
    int[] tuple = new int[2];
    for (tuple[0] = 0; tuple[0] < function.size(0); tuple[0]++) {
      for (tuple[1] = 0; tuple[1] < function.size(1); tuple[1]++) {
        if (function.cost(tuple) != expected(tuple[1 - early] - tuple[early], leastGap)) {
          return false;
        }
      }
    }
    return true;
  }

  private static long expected(int gap, int leastGap) {
    return gap >= leastGap ? 0 : CostFunction.FORBIDDEN;
  }

  /** Whether it is a sum whose load is a multiple of the difference of its two indices. */
  private static boolean dependsOnlyOnGap(CostFunction function) {
    if (!(function instanceof Sum sum)
        || sum.terms().stream().anyMatch(term -> term.positions().length > 1)) {
      return false;
    }
    long base = sum.load(new int[2]);
    long slope =
        sum.size(0) > 1
            ? sum.load(new int[] {1, 0}) - base
            : base - sum.load(new int[] {0, Math.min(1, sum.size(1) - 1)});
    return IntStream.range(0, sum.size(0))
            .allMatch(i -> sum.load(new int[] {i, 0}) == base + slope * i)
        && IntStream.range(0, sum.size(1))
            .allMatch(i -> sum.load(new int[] {0, i}) == base - slope * i);
  }
}
