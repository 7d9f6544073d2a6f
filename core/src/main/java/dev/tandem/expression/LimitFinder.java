package dev.tandem.expression;

import dev.tandem.problem.Objective;
import dev.tandem.problem.SumLimit;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the limits of a sum in its cost, which is given for each load. */
final class LimitFinder {
  /** {@code positiveInfinity} says whether a hard limit was written as one. */
  record Found(@Nullable SumLimit atLeast, @Nullable SumLimit atMost, boolean positiveInfinity) {}

  private final Piecewise cost;
  private final int loadScale;
  private final int worse;
  private boolean fits = true;
  private boolean positiveInfinity;

  private LimitFinder(Piecewise cost, int loadScale, Objective objective) {
    this.cost = cost.splitAtZeros();
    this.loadScale = loadScale;
    this.worse = objective == Objective.MIN ? 1 : -1;
  }

  /** Empty unless the cost is zero for one range of loads, and a limit's cost on each side. */
  static Optional<Found> find(Piecewise cost, int loadScale, Objective objective) {
    return new LimitFinder(cost, loadScale, objective).find();
  }

  private Optional<Found> find() {
    List<Long> starts = List.copyOf(cost.pieces().keySet());
    List<Long> free = starts.stream().filter(x -> cost.lineAt(x).signAt(x) == 0).toList();
    if (free.isEmpty() || free.size() == starts.size()) {
      return Optional.empty();
    }
    int first = starts.indexOf(free.get(0));
    int last = starts.indexOf(free.get(free.size() - 1));
    SumLimit atLeast = side(starts.subList(0, first), starts.get(first), -1);
    SumLimit atMost =
        side(starts.subList(last + 1, starts.size()), cost.endOf(starts.get(last)), 1);
    return fits && last - first + 1 == free.size()
        ? Optional.of(new Found(atLeast, atMost, positiveInfinity))
        : Optional.empty();
  }

  /** The limit that the first two loads past it show, which must then fit all the pieces there. */
  private @Nullable SumLimit side(List<Long> starts, long limit, int outwards) {
    if (starts.isEmpty()) {
      return null;
    }
    BigDecimal load = BigDecimal.valueOf(limit, loadScale);
    long near = limit + outwards;
    long far = near + outwards;
    if (cost.lineAt(near).infinity() != 0) {
      int sign = cost.lineAt(near).infinity();
      positiveInfinity |= sign > 0;
      fits &= sign > 0 || worse < 0;
      fits &= starts.stream().allMatch(x -> cost.lineAt(x).infinity() == sign);
      return SumLimit.hard(load);
    }
    boolean alone = far < cost.pieces().firstKey() || far > cost.last();
    BigDecimal step = alone ? BigDecimal.ZERO : at(far).subtract(at(near));
    BigDecimal penalty = at(near).subtract(step);
    fits &= step.signum() != -worse && penalty.signum() != -worse;
    for (long start : starts) {
      for (long x : new long[] {start, cost.endOf(start)}) {
        BigDecimal expected = step.multiply(BigDecimal.valueOf(Math.abs(x - limit))).add(penalty);
        fits &= cost.lineAt(x).infinity() == 0 && at(x).compareTo(expected) == 0;
      }
    }
    return new SumLimit(load, step.movePointRight(loadScale), penalty);
  }

  private BigDecimal at(long load) {
    return cost.lineAt(load).at(load);
  }
}
