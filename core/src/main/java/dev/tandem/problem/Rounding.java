package dev.tandem.problem;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Cost functions with fewer decimals, for problems whose exact sums would overflow. */
final class Rounding {
  private Rounding() {}

  /** A cost in other units, with halves to even. The caller knows that it fits. */
  static long rescale(long cost, int from, int to) {
    if (cost == CostFunction.FORBIDDEN) {
      return cost;
    }
    if (to < from) {
      return BigDecimal.valueOf(cost, from - to).setScale(0, RoundingMode.HALF_EVEN).longValue();
    }
    long scaled = cost;
    for (int places = from; places < to; places++) {
      scaled *= 10;
    }
    return scaled;
  }

  static CostFunction to(int places, CostFunction function) {
    return function.scale() <= places ? function : copy(places, function);
  }

  static CostFunction withoutRemainder(CostFunction function) {
    return function.remainder().isEmpty() ? function : copy(function.scale(), function);
  }

  private static CostFunction copy(int places, CostFunction function) {
    int from = function.scale();
    int[] sizes = IntStream.range(0, function.arity()).map(function::size).toArray();
    if (function instanceof DenseTable table) {
      return new DenseTable(
          sizes, places, Arrays.stream(table.costs()).map(c -> rescale(c, from, places)).toArray());
    }
    if (function instanceof SparseTable table) {
      return new SparseTable(
          sizes,
          places,
          IntStream.range(0, table.rows()).flatMap(row -> IntStream.of(table.tuple(row))).toArray(),
          IntStream.range(0, table.rows())
              .mapToLong(row -> rescale(table.cost(table.tuple(row)), from, places))
              .toArray(),
          rescale(table.defaultCost(), from, places));
    }
    CostFunction.Bounds bounds = function.bounds();
    return ((ComputedFunction) function)
        .withScale(
            places,
            new CostFunction.Bounds(
                bounds.min() == 0 ? 0 : rescale(bounds.min(), from, places) - 1,
                bounds.max() == 0 ? 0 : rescale(bounds.max(), from, places) + 1,
                bounds.hard()));
  }
}
