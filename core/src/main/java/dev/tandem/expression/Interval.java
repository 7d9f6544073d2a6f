package dev.tandem.expression;

import static dev.tandem.problem.Tabulation.ENDLESS;
import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.Tabulation;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.apiguardian.api.API;

/**
 * What a step of an expression may come to, by interval arithmetic. Rounding never reverses an
 * order, so the ends are computed with the same double operations as the values.
 *
 * @param low at most every finite value; infinite if no limit is known
 * @param high at least every finite value; infinite if no limit is known
 * @param places the decimals that exact arithmetic would need, or {@link Tabulation#ENDLESS}
 * @param infinite false only if the value is never an infinity
 * @param text false only if the value is never text
 * @param fallible false only if the value is never a {@link EvaluationError}
 */
@API(status = INTERNAL)
public record Interval(
    double low, double high, int places, boolean infinite, boolean text, boolean fallible) {

  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  /** Of an input or a constant; values that are not finite numbers count as zero. */
  static Interval ofValues(double[] values, int count) {
    double low = NO_LIMIT;
    double high = -NO_LIMIT;
    int places = 0;
    boolean infinite = false;
    boolean text = false;
    boolean fault = false;
    for (double value : values) {
      double finite = Double.isFinite(value) ? value : 0;
      low = Math.min(low, finite);
      high = Math.max(high, finite + (count - values.length));
      places = Math.max(places, places(finite));
      infinite |= Double.isInfinite(value);
      text |= NanBoxing.isText(value);
      fault |= NanBoxing.isFault(value);
    }
    return new Interval(low, high, places, infinite, text, fault);
  }

  static int places(double value) {
    return value == Math.rint(value)
        ? 0
        : Math.min(ENDLESS, BigDecimal.valueOf(value).stripTrailingZeros().scale());
  }

  /** Of an operation, given the intervals of the steps before it. */
  static Interval of(Instruction step, Interval[] earlier) {
    Interval[] in = Arrays.stream(step.operands).mapToObj(i -> earlier[i]).toArray(Interval[]::new);
    boolean fallible = Arrays.stream(in).anyMatch(Interval::fallible);
    boolean text = Arrays.stream(in).anyMatch(Interval::text);
    double count = in.length;
    return switch (step.operation()) {
      case EQUAL, NOT -> new Interval(0, 1, 0, false, false, fallible);
      case LESS, LESS_OR_EQUAL -> new Interval(0, 1, 0, false, false, fallible || text);
      case DISTINCT -> new Interval(0, count, 0, false, false, fallible);
      case EQUAL_PAIRS -> new Interval(0, count * (count - 1) / 2, 0, false, false, fallible);
      case IF -> in[1].or(in[2], fallible);
      case MIN, MAX -> extreme(step.operation(), in[0], in[1], fallible || text);
      default -> {
        Interval a = in[0];
        Interval b = in[in.length - 1];
        boolean square =
            step.operation() == Operation.MULTIPLY && step.operands[0] == step.operands[1];
        Interval own =
            square
                ? span(0, a.size() * a.size(), 2 * a.places, false)
                : numeric(step.operation(), a, b);
        boolean infinite = a.infinite || b.infinite;
        boolean sum = step.operation() == Operation.ADD;
        boolean huge = !(own.size() < (own.places == 0 ? Arithmetic.EXACT : NO_LIMIT));
        yield new Interval(
            own.low,
            own.high,
            own.places,
            infinite,
            false,
            fallible || text || own.fallible || huge || (infinite && !sum));
      }
    };
  }

  private static Interval extreme(Operation operation, Interval a, Interval b, boolean canFail) {
    Interval either = a.or(b, canFail);
    if (either.infinite || either.text) {
      return either;
    }
    DoubleBinaryOperator pick = operation == Operation.MIN ? Math::min : Math::max;
    return span(
        pick.applyAsDouble(a.low, b.low),
        pick.applyAsDouble(a.high, b.high),
        either.places,
        canFail);
  }

  private Interval or(Interval other, boolean canFail) {
    return new Interval(
        Math.min(low, other.low),
        Math.max(high, other.high),
        Math.max(places, other.places),
        infinite || other.infinite,
        text || other.text,
        canFail);
  }

  /** The largest magnitude of a finite value. */
  public double size() {
    return Math.max(Math.abs(low), Math.abs(high));
  }

  private static Interval numeric(Operation operation, Interval a, Interval b) {
    int finer = Math.max(a.places, b.places);
    boolean zero = b.low <= 0 && b.high >= 0;
    return switch (operation) {
      case ADD -> span(a.low + b.low, a.high + b.high, finer, false);
      case SUBTRACT -> span(a.low - b.high, a.high - b.low, finer, false);
      case MULTIPLY -> corners(a, b, (x, y) -> x * y, a.places + b.places);
      case DIVIDE -> ratio(a, b);
      case FLOOR_DIVIDE, QUOTIENT -> {
        Interval ratio = ratio(a, b);
        boolean neverNegative = ratio.low == 0 && !b.infinite;
        yield span(neverNegative ? 0 : Math.floor(ratio.low) - 1, Math.ceil(ratio.high), 0, zero);
      }
      case MODULO, REMAINDER -> {
        double most = b.infinite ? Math.max(a.size(), b.size()) : b.size();
        boolean likeDivisor = operation == Operation.MODULO && !b.infinite;
        yield span((a.low >= 0 || likeDivisor) && b.low >= 0 ? 0 : -most, most, finer, zero);
      }
      case POWER -> power(a, b);
      case BIT_AND, BIT_OR, BIT_XOR -> {
        double most = 2 * Math.max(a.size(), b.size()) + 2;
        yield span(a.low >= 0 && b.low >= 0 ? 0 : -most, most, 0, finer > 0);
      }
      case ROUND -> {
        double slack = b.low >= 0 ? 1 : a.size();
        int places = (int) Math.min(a.places, Math.max(0, b.infinite ? ENDLESS : b.high));
        yield span(
            a.low >= 0 ? Math.max(0, a.low - slack) : a.low - slack,
            a.high <= 0 ? Math.min(0, a.high + slack) : a.high + slack,
            places,
            b.places > 0);
      }
      case ABS -> span(Math.max(0, Math.max(a.low, -a.high)), a.size(), a.places, false);
      case FLOOR -> span(Math.floor(a.low), Math.floor(a.high), 0, false);
      case SQRT -> span(0, Math.sqrt(a.size()), ENDLESS, a.low < 0);
      case EXP -> span(0, StrictMath.exp(a.high), ENDLESS, false);
      case LOG -> {
        double least = StrictMath.log(Math.max(a.low, Double.MIN_VALUE));
        yield span(least, StrictMath.log(Math.max(a.high, 1)), ENDLESS, a.low <= 0);
      }
      default -> throw new AssertionError(operation);
    };
  }

  private static Interval span(double low, double high, int places, boolean fallible) {
    return new Interval(
        Double.isNaN(low) ? -NO_LIMIT : low,
        Double.isNaN(high) ? NO_LIMIT : high,
        Math.min(ENDLESS, places),
        false,
        false,
        fallible);
  }

  private static Interval corners(Interval a, Interval b, DoubleBinaryOperator f, int places) {
    double p = f.applyAsDouble(a.low, b.low);
    double q = f.applyAsDouble(a.low, b.high);
    double r = f.applyAsDouble(a.high, b.low);
    double s = f.applyAsDouble(a.high, b.high);
    return span(
        Math.min(Math.min(p, q), Math.min(r, s)),
        Math.max(Math.max(p, q), Math.max(r, s)),
        places,
        false);
  }

  /** A limit below the magnitude of every value but zero. Only whole numbers promise a gap. */
  private double leastSize() {
    return Math.max(Math.max(low, -high), places == 0 ? 1 : 0);
  }

  private static Interval ratio(Interval a, Interval b) {
    double most = a.size() / b.leastSize();
    int places = b.low == b.high ? a.places + reciprocalPlaces(b.low) : ENDLESS;
    boolean sameSigns = (a.low >= 0 && b.low >= 0) || (a.high <= 0 && b.high <= 0);
    boolean otherSigns = (a.low >= 0 && b.high <= 0) || (a.high <= 0 && b.low >= 0);
    return span(sameSigns ? 0 : -most, otherSigns ? 0 : most, places, b.low <= 0 && b.high >= 0);
  }

  private static int reciprocalPlaces(double divisor) {
    try {
      return Math.max(0, BigDecimal.ONE.divide(BigDecimal.valueOf(divisor)).scale());
    } catch (ArithmeticException | NumberFormatException endless) {
      return ENDLESS;
    }
  }

  private static Interval power(Interval a, Interval b) {
    double most = StrictMath.pow(Math.max(1, a.size()), Math.max(0, b.high));
    if (b.low < 0) {
      most = Math.max(most, StrictMath.pow(Math.min(1, a.leastSize()), b.low));
    }
    boolean natural = b.places == 0 && b.low >= 0;
    int places = natural ? (int) Math.min(ENDLESS, a.places * b.high) : ENDLESS;
    boolean even = b.low == b.high && b.low % 2 == 0 && !b.infinite;
    return span(a.low >= 0 || even ? 0 : -most, most, places, !natural && a.low <= 0);
  }
}
