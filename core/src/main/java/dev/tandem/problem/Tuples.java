package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apiguardian.api.API;

/** Goes through all of a function's tuples, where they are few. */
@API(status = INTERNAL)
public final class Tuples {
  private static final long MOST = 1 << 16;

  private Tuples() {}

  /** Whether it is quick to go through them all. */
  public static boolean areFew(CostFunction function) {
    return count(function) <= MOST;
  }

  /** The cost of each tuple, the last position fastest. */
  public static long[] costs(CostFunction function) {
    int[] sizes = sizes(function);
    int[] tuple = new int[sizes.length];
    long[] costs = new long[(int) count(function)];
    for (int cell = 0; cell < costs.length; cell++, Tabulation.advance(tuple, sizes)) {
      costs[cell] = function.cost(tuple);
    }
    return costs;
  }

  public static double count(CostFunction function) {
    return Arrays.stream(sizes(function)).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  public static int[] sizes(CostFunction function) {
    return IntStream.range(0, function.arity()).map(function::size).toArray();
  }

  /** No tuple costs less than this. */
  public static BigDecimal leastCost(CostFunction function) {
    LongStream costs = LongStream.of(function.bounds().min());
    if (function instanceof DenseTable table) {
      costs = Arrays.stream(table.costs());
    } else if (function instanceof SparseTable table) {
      costs =
          LongStream.concat(
              LongStream.of(table.defaultCost()),
              IntStream.range(0, table.rows()).mapToLong(row -> table.cost(table.tuple(row))));
    }
    return BigDecimal.valueOf(costs.min().orElseThrow(), function.scale());
  }
}
