package dev.tandem.format.cost;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.CostFunction;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.SparseTable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Finds the table that can only be a slip, since no assignment satisfies it. */
@API(status = INTERNAL)
public final class HardTables {
  private HardTables() {}

  /** Whether a function is a table that forbids every tuple. */
  public static boolean forbidsAll(CostFunction function) {
    if (!function.bounds().hard()) {
      return false;
    }
    if (function instanceof SparseTable table) {
      double cells = TupleList.cells(IntStream.range(0, table.arity()).map(table::size).toArray());
      return (table.defaultCost() == CostFunction.FORBIDDEN || table.rows() == cells)
          && IntStream.range(0, table.rows())
              .allMatch(row -> table.cost(table.tuple(row)) == CostFunction.FORBIDDEN);
    }
    return function instanceof DenseTable table
        && Arrays.stream(table.costs()).allMatch(cost -> cost == CostFunction.FORBIDDEN);
  }
}
