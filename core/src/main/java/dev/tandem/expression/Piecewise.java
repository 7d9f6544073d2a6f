package dev.tandem.expression;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;

/**
 * An exact function of a range of whole numbers, which is linear on each piece of the range. An
 * operation whose result is none throws {@link ArithmeticException}.
 *
 * @param pieces by the first number of each
 */
record Piecewise(NavigableMap<Long, Line> pieces, long last) {
  private static final int MOST_PIECES = 64;

  /** A line, or if {@code infinity} is 1 or -1, the infinity of that sign. */
  record Line(BigDecimal slope, BigDecimal intercept, int infinity) {
    static Line of(BigDecimal constant) {
      return new Line(BigDecimal.ZERO, constant, 0);
    }

    BigDecimal at(long x) {
      return slope.multiply(BigDecimal.valueOf(x)).add(intercept);
    }

    int signAt(long x) {
      return infinity != 0 ? infinity : at(x).signum();
    }

    Line plus(Line other) {
      if (infinity * other.infinity < 0) {
        throw new ArithmeticException("infinity less infinity");
      }
      return new Line(
          slope.add(other.slope),
          intercept.add(other.intercept),
          Integer.signum(infinity + other.infinity));
    }

    Line times(Line other) {
      if (infinity != 0 || other.infinity != 0 || slope.signum() * other.slope.signum() != 0) {
        throw new ArithmeticException("the product is no line");
      }
      return new Line(
          slope.multiply(other.intercept).add(other.slope.multiply(intercept)),
          intercept.multiply(other.intercept),
          0);
    }
  }

  static Piecewise of(Line line, long first, long last) {
    return new Piecewise(new TreeMap<>(Map.of(first, line)), last);
  }

  Line lineAt(long x) {
    return Objects.requireNonNull(pieces.floorEntry(x)).getValue();
  }

  /** The last number of the piece that starts at {@code first}. */
  long endOf(long first) {
    Long next = pieces.higherKey(first);
    return next == null ? last : next - 1;
  }

  Piecewise combine(Piecewise other, BinaryOperator<Line> operation) {
    return over(starts(other), x -> operation.apply(lineAt(x), other.lineAt(x)));
  }

  Piecewise times(BigDecimal factor) {
    return over(
        starts(),
        x -> {
          Line line = lineAt(x);
          if (line.infinity != 0 && factor.signum() == 0) {
            throw new ArithmeticException("infinity times zero");
          }
          return new Line(
              line.slope.multiply(factor),
              line.intercept.multiply(factor),
              line.infinity * factor.signum());
        });
  }

  Piecewise minus(Piecewise other) {
    return combine(other.times(BigDecimal.ONE.negate()), Line::plus);
  }

  /** One function where this one's sign passes a test, and another elsewhere. */
  Piecewise choose(IntPredicate sign, Piecewise then, Piecewise otherwise) {
    return over(
        splitAtZeros().starts(then, otherwise),
        x -> (sign.test(lineAt(x).signAt(x)) ? then : otherwise).lineAt(x));
  }

  /** The same function, in pieces that each have one sign. */
  Piecewise splitAtZeros() {
    SortedSet<Long> starts = starts();
    pieces.forEach(
        (first, line) -> {
          long end = endOf(first);
          if (line.signAt(first) != line.signAt(end)) {
            long root =
                line.intercept.negate().divide(line.slope, 0, RoundingMode.FLOOR).longValueExact();
            starts.add(root);
            starts.add(Math.min(root + 1, end));
          }
        });
    return over(starts, this::lineAt);
  }

  /** Whether the function is ever within a distance of zero. */
  boolean comesWithin(double distance) {
    Piecewise split = splitAtZeros();
    List<BigDecimal> ends = new ArrayList<>();
    split.pieces.forEach(
        (first, line) -> {
          if (line.infinity == 0) {
            ends.addAll(List.of(line.at(first), line.at(split.endOf(first))));
          }
        });
    return ends.stream().anyMatch(value -> !(value.abs().doubleValue() > distance));
  }

  private SortedSet<Long> starts(Piecewise... others) {
    SortedSet<Long> starts = new TreeSet<>(pieces.keySet());
    for (Piecewise other : others) {
      starts.addAll(other.pieces.keySet());
    }
    return starts;
  }

  private Piecewise over(SortedSet<Long> starts, LongFunction<Line> line) {
    if (starts.size() > MOST_PIECES) {
      throw new ArithmeticException("too many pieces");
    }
    NavigableMap<Long, Line> made = new TreeMap<>();
    starts.forEach(first -> made.put(first, line.apply(first)));
    return new Piecewise(made, last);
  }
}
