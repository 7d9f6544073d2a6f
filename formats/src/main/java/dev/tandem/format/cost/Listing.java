package dev.tandem.format.cost;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.expression.Formula;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.ComputedFunction;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import dev.tandem.problem.SparseTable;
import dev.tandem.problem.Sum;
import dev.tandem.problem.Tabulation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * A function as writers list it: a default, and the other tuples grouped by cost.
 *
 * @param groups in rising order of cost; never empty, since some readers refuse an empty table
 */
@API(status = INTERNAL)
public record Listing(long defaultCost, SortedMap<Long, List<int[]>> groups) {
  private static final int MOST_CELLS = 1 << 22;

  private static int[] sizes(CostFunction function) {
    return IntStream.range(0, function.arity()).map(function::size).toArray();
  }

  public static Listing of(Constraint constraint) {
    CostFunction function =
        constraint.function() instanceof Sum sum
            ? asClause(sum).orElse(sum)
            : constraint.function();
    if (function instanceof ComputedFunction && TupleList.cells(sizes(function)) > MOST_CELLS) {
      throw new InputException(
          "this format cannot hold constraint %s, %s with too many tuples to list."
                  .formatted(
                      Spelling.brief(constraint.name()),
                      function instanceof Formula ? "an expression" : "a declared constraint")
              + " Write YAML instead");
    }
    SortedMap<Long, List<int[]>> groups = new TreeMap<>();
    int[] tuple = new int[function.arity()];
    long defaultCost;
    if (function instanceof SparseTable table) {
      defaultCost = table.defaultCost();
      for (int row = 0; row < table.rows(); row++) {
        int[] listed = table.tuple(row);
        groups.computeIfAbsent(table.cost(listed), cost -> new ArrayList<>()).add(listed);
      }
    } else {
      int[] sizes = sizes(function);
      Map<Long, Integer> counts = new TreeMap<>();
      do {
        counts.merge(function.cost(tuple), 1, Integer::sum);
      } while (Tabulation.advance(tuple, sizes));
      defaultCost =
          counts.entrySet().stream().max(Map.Entry.comparingByValue()).orElseThrow().getKey();
      do {
        long cost = function.cost(tuple);
        if (cost != defaultCost) {
          groups.computeIfAbsent(cost, c -> new ArrayList<>()).add(tuple.clone());
        }
      } while (Tabulation.advance(tuple, sizes));
    }
    if (groups.isEmpty()) {
      groups.put(defaultCost, Arrays.asList(new int[][] {tuple}));
    }
    return new Listing(defaultCost, groups);
  }

  /** The table of a sum that only its one lightest tuple breaks, however wide it is. */
  private static Optional<CostFunction> asClause(Sum sum) {
    Sum.Limit least = sum.atLeast();
    if (least == null
        || least.load() != sum.leastLoad() + 1
        || sum.atMost() != null
        || sum.terms().size() != sum.arity()) {
      return Optional.empty();
    }
    int[] tuple = new int[sum.arity()];
    for (int position = 0; position < tuple.length; position++) {
      Sum.Term term = sum.terms().get(position);
      if (!Arrays.equals(term.positions(), new int[] {position})
          || !(term.amount() instanceof DenseTable amount)
          || amount.size(0) != 2
          || amount.costs()[0] == amount.costs()[1]) {
        return Optional.empty();
      }
      tuple[position] = amount.costs()[0] < amount.costs()[1] ? 0 : 1;
    }
    return Optional.of(
        new SparseTable(sizes(sum), sum.scale(), tuple, new long[] {sum.cost(tuple)}, 0));
  }

  /** Whether every finite cost of every constraint is below a bound. */
  public static boolean staysBelow(Problem problem, BigDecimal bound) {
    return problem.constraints().stream()
        .map(Constraint::function)
        .allMatch(f -> BigDecimal.valueOf(f.bounds().max(), f.scale()).compareTo(bound) < 0);
  }

  /** The number of listed tuples. */
  public int rows() {
    return groups.values().stream().mapToInt(List::size).sum();
  }
}
