package dev.tandem.format.python;

import dev.tandem.expression.Certainty;
import dev.tandem.expression.Formula;
import dev.tandem.format.cost.TupleList;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Tabulation;
import java.util.IdentityHashMap;
import java.util.stream.IntStream;

/** Finds the hard constraints that no tuple satisfies, within an allowance for one file. */
final class Satisfiability {
  private final IdentityHashMap<CostFunction, Boolean> known = new IdentityHashMap<>();
  private double stepsLeft = 1 << 25;

  /** True only if that is certain. */
  boolean isImpossible(CostFunction function) {
    return function.bounds().hard() && known.computeIfAbsent(function, this::decide);
  }

  private boolean decide(CostFunction function) {
    int[] sizes = IntStream.range(0, function.arity()).map(function::size).toArray();
    int stepsEach = 0;
    if (function instanceof Formula formula) {
      if (Certainty.isAlwaysInfinite(formula.expression())) {
        return true;
      }
      stepsEach = formula.expression().steps().size();
      if (TupleList.cells(sizes) * stepsEach > stepsLeft) {
        return false;
      }
    }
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
