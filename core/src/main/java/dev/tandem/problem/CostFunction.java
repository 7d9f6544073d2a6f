package dev.tandem.problem;

import static org.apiguardian.api.API.Status.STABLE;

import java.util.Optional;
import org.apiguardian.api.API;

/**
 * An immutable map from tuples of value indices to exact costs, in the problem's own sense. Equal
 * functions are stored once, so each kind defines {@code equals} by content.
 */
@API(status = STABLE)
public sealed interface CostFunction permits DenseTable, SparseTable, ComputedFunction {
  /** The cost of a tuple that breaks a hard constraint, under either objective. */
  long FORBIDDEN = Long.MAX_VALUE;

  int arity();

  /** The domain size at a position of the scope. */
  int size(int position);

  /** Costs count units of 10<sup>-scale</sup>. */
  int scale();

  /** The cost of a tuple, or {@link #FORBIDDEN}. Safe from any thread; keeps no reference. */
  long cost(int[] tuple);

  Bounds bounds();

  /**
   * The decimals that a table has no room for beside its huge costs. A problem takes them as a
   * constraint of their own.
   */
  @API(status = API.Status.INTERNAL)
  default Optional<CostFunction> remainder() {
    return Optional.empty();
  }

  /**
   * Limits that every tuple respects; they need not be tight.
   *
   * @param min at most zero and at most every finite cost
   * @param max at least zero and at least every finite cost
   * @param hard false only if no tuple is forbidden
   */
  record Bounds(long min, long max, boolean hard) {
    static Bounds of(long[] costs, long another) {
      long min = 0;
      long max = 0;
      boolean hard = false;
      for (int i = 0; i <= costs.length; i++) {
        long cost = i < costs.length ? costs[i] : another;
        if (cost == FORBIDDEN) {
          hard = true;
        } else {
          min = Math.min(min, cost);
          max = Math.max(max, cost);
        }
      }
      return new Bounds(min, max, hard);
    }
  }
}
