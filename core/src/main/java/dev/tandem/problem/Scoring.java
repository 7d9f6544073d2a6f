package dev.tandem.problem;

import static org.apiguardian.api.API.Status.STABLE;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import org.apiguardian.api.API;

/**
 * Turns costs into <i>scores</i>: exact longs that are always minimised. Decimals are scaled,
 * maximisation is negated, and a broken hard constraint weighs more than the whole spread of finite
 * costs, so comparing scores compares (violations, cost) in that order.
 *
 * @param scale a score counts units of 10<sup>-scale</sup>
 * @param hardWeight the score of one broken hard constraint
 * @param floor the finite part of a score is at least this, and below this plus {@code hardWeight}
 */
@API(status = STABLE)
public record Scoring(Objective objective, int scale, long hardWeight, long floor) {
  /** Leaves room to add two scores, or to subtract one from another. */
  private static final int MAX_BITS = 62;

  /** A problem is refused rather than rounded to fewer decimals than these. */
  private static final int FEWEST_PLACES = 3;

  /** The limits of the sum of some constraints' finite costs, and how many of them are hard. */
  private record Span(int scale, BigInteger min, BigInteger max, long hard) {
    static Span of(List<Constraint> constraints) {
      if (constraints instanceof EdgeConstraints edges && !edges.isEmpty()) {
        return of(List.of(edges.get(0))).times(edges.size());
      }
      int scale = constraints.stream().mapToInt(c -> c.function().scale()).max().orElse(0);
      BigInteger min = BigInteger.ZERO;
      BigInteger max = BigInteger.ZERO;
      long hard = 0;
      for (Constraint constraint : constraints) {
        CostFunction.Bounds bounds = constraint.function().bounds();
        BigInteger factor = BigInteger.TEN.pow(scale - constraint.function().scale());
        min = min.add(factor.multiply(BigInteger.valueOf(bounds.min())));
        max = max.add(factor.multiply(BigInteger.valueOf(bounds.max())));
        hard += bounds.hard() ? 1 : 0;
      }
      return new Span(scale, min, max, hard);
    }

    Span times(int copies) {
      BigInteger factor = BigInteger.valueOf(copies);
      return new Span(scale, min.multiply(factor), max.multiply(factor), hard * copies);
    }

    BigInteger weight() {
      return max.subtract(min).add(BigInteger.ONE);
    }

    boolean fits(BigInteger weight) {
      return weight.multiply(BigInteger.valueOf(hard + 1)).bitLength() <= MAX_BITS;
    }
  }

  /** The decimals to round costs to, if all of them would overflow a score and fewer would not. */
  static OptionalInt placesToKeep(List<Constraint> constraints) {
    Span span = Span.of(constraints);
    if (span.fits(span.weight())) {
      return OptionalInt.empty();
    }
    // Rounding can widen each constraint's bounds by a few units.
    BigInteger slack = BigInteger.valueOf(4L * constraints.size());
    for (int places = span.scale - 1; places >= FEWEST_PLACES; places--) {
      if (span.fits(span.weight().divide(BigInteger.TEN.pow(span.scale - places)).add(slack))) {
        return OptionalInt.of(places);
      }
    }
    return OptionalInt.empty();
  }

  static Scoring of(Objective objective, List<Constraint> constraints) {
    Span span = Span.of(constraints);
    if (!span.fits(span.weight())) {
      BigDecimal spread = new BigDecimal(span.max.subtract(span.min), span.scale);
      throw new InputException(
          ("costs would overflow: they span %s at %d decimal places, with %d hard constraints."
                  + " Use smaller costs or fewer decimals")
              .formatted(spread.toPlainString(), span.scale, span.hard));
    }
    BigInteger floor = objective == Objective.MIN ? span.min : span.max.negate();
    return new Scoring(
        objective, span.scale, span.weight().longValueExact(), floor.longValueExact());
  }

  /** The score of a cost that {@code function} returned. */
  public long score(CostFunction function, long cost) {
    if (cost == CostFunction.FORBIDDEN) {
      return hardWeight;
    }
    long score = objective == Objective.MIN ? cost : -cost;
    for (int digits = function.scale(); digits < scale; digits++) {
      score *= 10;
    }
    return score;
  }

  /** Reads the score of a complete assignment. */
  public Cost cost(long score) {
    long violations = Math.floorDiv(score - floor, hardWeight);
    long finite = score - violations * hardWeight;
    BigDecimal value = BigDecimal.valueOf(objective == Objective.MIN ? finite : -finite, scale);
    return new Cost(Decimals.trimmed(value), violations);
  }
}
