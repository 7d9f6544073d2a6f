package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Sum.Limit} in plain decimals. Its costs are in the problem's own sense.
 *
 * @param penalty the cost of being past the limit at all; null if the limit is hard
 */
@API(status = INTERNAL)
public record SumLimit(BigDecimal load, BigDecimal perUnit, @Nullable BigDecimal penalty) {
  public static SumLimit hard(BigDecimal load) {
    return new SumLimit(load, BigDecimal.ZERO, null);
  }

  /** A limit past which each unit makes the result worse by {@code cost}. */
  public static SumLimit soft(BigDecimal load, BigDecimal cost, Objective objective) {
    if (cost.signum() < 0) {
      throw new InputException(
          "the cost of each unit past a limit cannot be negative. Write %s%s"
              .formatted(
                  cost.negate().toPlainString(),
                  objective == Objective.MAX ? ", which is subtracted when maximising" : ""));
    }
    return new SumLimit(load, objective == Objective.MIN ? cost : cost.negate(), BigDecimal.ZERO);
  }

  /** One of a sum's limits. */
  public static SumLimit of(Sum sum, Sum.Limit limit) {
    return new SumLimit(
        Decimals.trimmed(BigDecimal.valueOf(limit.load(), sum.loadScale())),
        Decimals.trimmed(BigDecimal.valueOf(limit.perUnit(), sum.exactScale() - sum.loadScale())),
        limit.isHard()
            ? null
            : Decimals.trimmed(BigDecimal.valueOf(limit.penalty(), sum.exactScale())));
  }

  /** The decimals that its costs need, where loads have {@code loadScale}. */
  int costScale(int loadScale) {
    return Math.max(
        perUnit.signum() == 0 ? 0 : loadScale + perUnit.stripTrailingZeros().scale(),
        penalty == null ? 0 : Decimals.places(penalty));
  }

  /** In a sum's units, where a constant part of the load is taken from the limit. */
  Sum.Limit inUnits(BigDecimal constant, int loadScale, int exactScale) {
    return new Sum.Limit(
        Decimals.units(load.subtract(constant), loadScale),
        Decimals.units(perUnit, exactScale - loadScale),
        penalty == null ? CostFunction.FORBIDDEN : Decimals.units(penalty, exactScale));
  }
}
