package dev.tandem.answer;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Sum;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A sum over the variables of several owners, and how it stands. */
record SharedSum(Constraint constraint, Sum sum, SumLoad load, Burden burden) {
  /** The worst first, and among equals the nearest to a limit. */
  static List<SharedSum> all(PricedAssignment assignment, Optional<GridLayout> layout) {
    Function<Integer, String> owner =
        id -> layout.flatMap(rows -> rows.rowOf(id)).orElse(assignment.variable(id).owner());
    List<Constraint> constraints = assignment.problem().constraints();
    List<SharedSum> sums = new ArrayList<>();
    for (int index = 0; index < constraints.size(); index++) {
      Constraint constraint = constraints.get(index);
      if (constraint.function() instanceof Sum sum) {
        List<BigDecimal> prices = assignment.prices(index);
        boolean shared =
            PricedAssignment.scope(constraint).boxed().map(owner).distinct().count() > 1;
        if (shared || !prices.isEmpty()) {
          sums.add(of(assignment, constraint, sum, prices.isEmpty() ? null : prices.get(0)));
        }
      }
    }
    sums.sort(
        Comparator.comparing(SharedSum::burden, Burden.WORST_FIRST)
            .thenComparingDouble(SharedSum::slack));
    return sums;
  }

  private static SharedSum of(
      PricedAssignment assignment, Constraint constraint, Sum sum, @Nullable BigDecimal price) {
    long load = sum.load(assignment.tuple(constraint));
    long cost = sum.costAt(load);
    boolean broken = cost == CostFunction.FORBIDDEN;
    return new SharedSum(
        constraint,
        sum,
        new SumLoad(
            constraint.name(),
            decimal(load, sum.loadScale()),
            limit(sum.atLeast(), sum),
            limit(sum.atMost(), sum),
            broken ? null : decimal(cost, sum.scale()),
            price),
        new Burden(
            broken ? 1 : 0,
            broken ? 0 : assignment.loss(constraint, cost),
            price == null ? 0 : price.abs().doubleValue()));
  }

  static BigDecimal decimal(long units, int scale) {
    return BigDecimal.valueOf(units, scale).stripTrailingZeros();
  }

  private static @Nullable BigDecimal limit(Sum.@Nullable Limit limit, Sum sum) {
    return limit == null ? null : decimal(limit.load(), sum.loadScale());
  }

  /** The way to the nearer limit, as a share of that limit. It is negative past the limit. */
  private double slack() {
    return Math.min(slack(load.atLeast(), -1), slack(load.atMost(), 1));
  }

  private double slack(@Nullable BigDecimal limit, int side) {
    return limit == null
        ? Double.POSITIVE_INFINITY
        : limit.subtract(load.load()).multiply(BigDecimal.valueOf(side)).doubleValue()
            / Math.max(1, limit.abs().doubleValue());
  }
}
