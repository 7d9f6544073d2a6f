package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.IdentityHashMap;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Finds the hard constraints that no tuple satisfies. Formulas share one allowance of work. */
@API(status = INTERNAL)
public final class Satisfiability {
  private final IdentityHashMap<CostFunction, Boolean> known = new IdentityHashMap<>();
  private double stepsLeft = 1 << 25;

  /** True only if that is certain. */
  public boolean forbidsAll(CostFunction function) {
    return function.bounds().hard() && known.computeIfAbsent(function, this::decide);
  }

  private boolean decide(CostFunction function) {
    double tuples = Tuples.count(function);
    if (function instanceof SparseTable table) {
      return (table.defaultCost() == CostFunction.FORBIDDEN || table.rows() == tuples)
          && IntStream.range(0, table.rows())
              .allMatch(row -> table.cost(table.tuple(row)) == CostFunction.FORBIDDEN);
    }
    int stepsEach = 0;
    if (function instanceof ComputedFunction formula) {
      if (formula.isAlwaysInfinite()) {
        return true;
      }
      stepsEach = formula.stepsPerTuple();
      if (tuples * stepsEach > stepsLeft) {
        return false;
      }
    }
    int[] sizes = Tuples.sizes(function);
    int[] tuple = new int[sizes.length];
    try {
      do {
        stepsLeft -= stepsEach;
        if (function.cost(tuple) != CostFunction.FORBIDDEN) {
          return false;
        }
      } while (Tabulation.advance(tuple, sizes));
    } catch (InputException noCost) {
      // The formula already has a note that says it may fail.
      return false;
    }
    return true;
  }
}
