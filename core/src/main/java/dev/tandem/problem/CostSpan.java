package dev.tandem.problem;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The limits of the sum of some constraints' finite costs, and how that sum can fit a score.
 *
 * @param rests of the costs in units of 10<sup>-scale</sup>, less any whole penalties
 * @param penalties of the number of those
 * @param hard how many of the constraints are hard
 */
record CostSpan(int scale, long penalty, Range rests, Range penalties, long hard) {
  /** Leaves room to add two scores, or to subtract one from another. */
  private static final int MAX_BITS = 62;

  /** A problem is refused rather than rounded to fewer decimals than these. */
  private static final int FEWEST_PLACES = 3;

  record Range(BigInteger min, BigInteger max) {
    static final Range ZERO = new Range(BigInteger.ZERO, BigInteger.ZERO);

    Range plus(BigInteger times, long least, long most) {
      return new Range(
          min.add(times.multiply(BigInteger.valueOf(least))),
          max.add(times.multiply(BigInteger.valueOf(most))));
    }

    BigInteger width() {
      return max.subtract(min);
    }
  }

  /** The plain span if that fits, and otherwise the narrowest that compression gives. */
  static CostSpan of(List<Constraint> constraints) {
    IdentityHashMap<CostFunction, Long> uses = new IdentityHashMap<>();
    if (constraints instanceof EdgeConstraints edges && !edges.isEmpty()) {
      uses.put(edges.get(0).function(), (long) edges.size());
    } else {
      constraints.forEach(constraint -> uses.merge(constraint.function(), 1L, Long::sum));
    }
    CostSpan best = of(uses, 0).orElseThrow();
    if (!best.fits()) {
      for (long penalty : likelyPenalties(uses)) {
        CostSpan span = of(uses, penalty).filter(CostSpan::hasAGap).orElse(best);
        best = span.weight().compareTo(best.weight()) < 0 ? span : best;
      }
    }
    return best;
  }

  /** Empty if some computed function's costs cannot be told apart into penalties and rests. */
  private static Optional<CostSpan> of(IdentityHashMap<CostFunction, Long> uses, long penalty) {
    int scale = uses.keySet().stream().mapToInt(CostFunction::scale).max().orElse(0);
    Compression split = new Compression(penalty, 0);
    Range rests = Range.ZERO;
    Range penalties = Range.ZERO;
    long hard = 0;
    for (Map.Entry<CostFunction, Long> use : uses.entrySet()) {
      CostFunction function = use.getKey();
      CostFunction.Bounds bounds = function.bounds();
      int own = function.scale();
      BigInteger times = BigInteger.valueOf(use.getValue());
      BigInteger factor = BigInteger.TEN.pow(scale - own).multiply(times);
      long fewest = penalty == 0 ? 0 : split.penaltiesIn(bounds.min(), own);
      long most = penalty == 0 ? 0 : split.penaltiesIn(bounds.max(), own);
      hard += bounds.hard() ? use.getValue() : 0;
      penalties = penalties.plus(times, fewest, most);
      if (fewest == 0 && most == 0) {
        rests = rests.plus(factor, bounds.min(), bounds.max());
      } else if (function instanceof ComputedFunction computed) {
        if (split.restOf(computed.divisor(), own) != 0) {
          return Optional.empty();
        }
      } else {
        LongSummaryStatistics left =
            costsOf(function).map(cost -> split.restOf(cost, own)).summaryStatistics();
        rests = rests.plus(factor, Math.min(0, left.getMin()), Math.max(0, left.getMax()));
      }
    }
    return Optional.of(new CostSpan(scale, penalty, rests, penalties, hard));
  }

  /** The powers of ten, and for each, what divides all the costs that reach it. */
  private static SortedSet<Long> likelyPenalties(IdentityHashMap<CostFunction, Long> uses) {
    BigInteger[] divisors = new BigInteger[Tabulation.MOST_PLACES + 1];
    Arrays.fill(divisors, BigInteger.ZERO);
    for (CostFunction function : uses.keySet()) {
      costsOf(function)
          .map(cost -> Math.abs(Rounding.rescale(cost, function.scale(), 0)))
          .distinct()
          .mapToObj(BigInteger::valueOf)
          .forEach(
              whole -> {
                int power = whole.toString().length() - 1;
                divisors[power] = divisors[power].gcd(whole);
              });
    }
    SortedSet<Long> likely = new TreeSet<>();
    BigInteger common = BigInteger.ZERO;
    for (int power = divisors.length - 1; power > 0; power--) {
      common = common.gcd(divisors[power]);
      likely.add(common.longValue());
      likely.add(Rounding.rescale(1, 0, power));
    }
    return likely.tailSet(2L);
  }

  /** A table's finite costs. What divides a computed function's costs stands for them. */
  private static LongStream costsOf(CostFunction function) {
    LongStream costs;
    if (function instanceof SparseTable table) {
      costs =
          LongStream.concat(
              LongStream.of(table.defaultCost()),
              IntStream.range(0, table.rows()).mapToLong(row -> table.cost(table.tuple(row))));
    } else if (function instanceof DenseTable table) {
      costs = LongStream.of(table.costs());
    } else {
      costs = LongStream.of(((ComputedFunction) function).divisor());
    }
    return costs.filter(cost -> cost != CostFunction.FORBIDDEN);
  }

  private BigInteger penaltyWeight() {
    return penaltyWeight(rests.width());
  }

  private static BigInteger penaltyWeight(BigInteger rests) {
    return rests.shiftLeft(1).add(BigInteger.ONE);
  }

  private boolean hasAGap() {
    return penaltyWeight().compareTo(new Compression(penalty, 0).penaltyAt(scale)) < 0;
  }

  /** One more than the most by which two finite scores differ. */
  private BigInteger weight() {
    return weight(rests.width());
  }

  private BigInteger weight(BigInteger restsWidth) {
    return penalties
        .width()
        .multiply(penaltyWeight(restsWidth))
        .add(restsWidth)
        .add(BigInteger.ONE);
  }

  private boolean fits() {
    return fits(weight());
  }

  private boolean fits(BigInteger weight) {
    return weight.multiply(BigInteger.valueOf(hard + 1)).bitLength() <= MAX_BITS;
  }

  /** The decimals to round costs to, if all of them would overflow a score and fewer would not. */
  OptionalInt placesToKeep(int constraints) {
    // Rounding can widen each constraint's bounds by a few units.
    BigInteger slack = BigInteger.valueOf(4L * constraints - 1);
    for (int places = scale - 1; !fits() && places >= FEWEST_PLACES; places--) {
      BigInteger cut = rests.width().add(BigInteger.ONE).divide(BigInteger.TEN.pow(scale - places));
      if (fits(weight(cut.add(slack)))) {
        return OptionalInt.of(places);
      }
    }
    return OptionalInt.empty();
  }

  Scoring scoring(Objective objective) {
    if (!fits()) {
      BigInteger spread = new Compression(penalty, 0).penaltyAt(scale).multiply(penalties.width());
      throw new InputException(
          ("costs would overflow: they span %s at %d decimal places, with %d hard constraints."
                  + " Use smaller costs or fewer decimals")
              .formatted(
                  new BigDecimal(spread.add(rests.width()), scale).toPlainString(), scale, hard));
    }
    BigInteger floor =
        objective == Objective.MIN
            ? penalties.min.multiply(penaltyWeight()).add(rests.min)
            : penalties.max.multiply(penaltyWeight()).add(rests.max).negate();
    return new Scoring(
        objective,
        scale,
        weight().longValueExact(),
        floor.longValueExact(),
        penalty == 0
            ? Compression.NONE
            : new Compression(penalty, penaltyWeight().longValueExact()));
  }
}
