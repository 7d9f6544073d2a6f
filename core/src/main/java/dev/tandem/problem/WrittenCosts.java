package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.apiguardian.api.API;

/**
 * A problem's costs before they were rounded to fit scores. Claims must hold for these.
 *
 * @param precision what was lost even before, as they were read or computed
 * @param searchedPlaces the decimals that scores keep, if that is not all of them
 */
@API(status = INTERNAL)
public record WrittenCosts(
    List<Constraint> constraints, Precision precision, OptionalInt searchedPlaces) {
  private static final int SAMPLES = 64;

  /** The exact sum of some constraints' costs. */
  public static Cost sum(List<Constraint> some, int[] assignment) {
    BigDecimal sum = BigDecimal.ZERO;
    long violations = 0;
    for (Constraint constraint : some) {
      long cost = constraint.cost(assignment);
      if (cost == CostFunction.FORBIDDEN) {
        violations++;
      } else {
        sum = sum.add(BigDecimal.valueOf(cost, constraint.function().scale()));
      }
    }
    return new Cost(Decimals.trimmed(sum), violations);
  }

  /** The most by which a sum of these costs that is near a total differs from the user's own. */
  public BigDecimal error(BigDecimal total) {
    return precision.errorOf(total, constraints.size());
  }

  /** The same for what a score says. */
  public BigDecimal errorOfScores(BigDecimal total) {
    if (searchedPlaces.isEmpty()) {
      return error(total);
    }
    // A whole unit, since a formula's own rounding and this one need not go the same way.
    double unit = BigDecimal.valueOf(1, searchedPlaces.getAsInt()).doubleValue();
    return new Precision(Math.max(unit, 2 * precision.error()), precision.endless())
        .errorOf(total, constraints.size());
  }

  /** Whether the constraints' bounds leave room for a cost with this sign, which is 1 or -1. */
  public boolean mayHaveSign(int sign) {
    return constraints.stream().anyMatch(constraint -> mayHaveSign(constraint.function(), sign));
  }

  private static boolean mayHaveSign(CostFunction function, int sign) {
    return (sign < 0 ? function.bounds().min() : function.bounds().max()) != 0;
  }

  /** Whether a table has such a cost, or a computed function in a sample or in an assignment. */
  public boolean showsSign(int sign, int[] assignment) {
    return constraints.stream()
        .filter(constraint -> mayHaveSign(constraint.function(), sign))
        .anyMatch(
            constraint ->
                !(constraint.function() instanceof ComputedFunction)
                    || hasSign(constraint.cost(assignment), sign)
                    || sampleHasSign(constraint.function(), sign));
  }

  private static boolean sampleHasSign(CostFunction function, int sign) {
    SplittableRandom random = new SplittableRandom(0);
    int[] tuple = new int[function.arity()];
    try {
      for (int i = 0; i < SAMPLES; i++) {
        Arrays.setAll(tuple, at -> random.nextInt(function.size(at)));
        if (hasSign(function.cost(tuple), sign)) {
          return true;
        }
      }
      return false;
    } catch (InputException failsForATupleThatTheRunNeverMet) {
      return false;
    }
  }

  private static boolean hasSign(long cost, int sign) {
    return cost != CostFunction.FORBIDDEN && Long.signum(cost) == sign;
  }
}
