package dev.tandem.format.cost;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.text.TextFile;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Objective;
import dev.tandem.problem.SparseTable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** The cost from which a file forbids a tuple: upward when minimising, downward when maximising. */
@API(status = INTERNAL)
public record CostBound(Objective objective, BigDecimal limit) {
  public boolean forbids(BigDecimal cost) {
    int order = cost.compareTo(limit);
    return objective == Objective.MIN ? order >= 0 : order <= 0;
  }

  /** Reads a cost. One that is past the bound may be of any size. */
  public TableCost parse(String text, TextFile file, int line) {
    return TableCost.isNumber(text) && forbids(new BigDecimal(text))
        ? TableCost.FORBIDDEN
        : TableCost.parse(text, objective, file, line);
  }

  /** A dense or sparse table with the costs past the bound forbidden; itself if it has none. */
  public CostFunction applyTo(CostFunction table) {
    int scale = table.scale();
    LongUnaryOperator capped =
        cost -> forbids(BigDecimal.valueOf(cost, scale)) ? CostFunction.FORBIDDEN : cost;
    long worst = objective == Objective.MIN ? table.bounds().max() : table.bounds().min();
    if (capped.applyAsLong(worst) == worst) {
      return table;
    }
    int[] sizes = IntStream.range(0, table.arity()).map(table::size).toArray();
    if (table instanceof SparseTable sparse) {
      return new SparseTable(
          sizes,
          scale,
          IntStream.range(0, sparse.rows()).flatMap(r -> IntStream.of(sparse.tuple(r))).toArray(),
          IntStream.range(0, sparse.rows())
              .mapToLong(row -> capped.applyAsLong(sparse.cost(sparse.tuple(row))))
              .toArray(),
          capped.applyAsLong(sparse.defaultCost()),
          table.remainder().orElse(null));
    }
    return new DenseTable(
        sizes,
        scale,
        Arrays.stream(((DenseTable) table).costs()).map(capped).toArray(),
        table.remainder().orElse(null));
  }
}
