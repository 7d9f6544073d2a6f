package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Costs that were computed as doubles, as a table of exact decimals. Binary noise is dropped: 0.1
 * times 3 is 0.3.
 *
 * @param precision what some cost, such as 1/3, lost beyond noise
 */
@API(status = INTERNAL)
public record Tabulation(DenseTable table, Precision precision) {
  /** More decimals than a cost can have. */
  public static final int ENDLESS = 99;

  /** The decimals kept of a cost that has no end to them. */
  public static final int ENDLESS_PLACES = 12;

  /** The most decimals that a cost can have. */
  public static final int MOST_PLACES = 18;

  /** A double tells apart all decimals of 15 digits. */
  private static final double FAITHFUL = 1e15;

  private static final double NOISE = 1e-14;
  private static final double HALF_OF_LAST_PLACE = 5e-13;

  /** The largest magnitude of a finite cost. */
  public static final double LARGEST = 0x1p61;

  /**
   * Computes every tuple's cost; an infinite one is forbidden.
   *
   * @param places the decimals that exact arithmetic would need, or {@link #ENDLESS}
   */
  public static Tabulation of(int[] sizes, int places, ToDoubleFunction<int[]> cost) {
    return ofNumbers(sizes, places, cost::applyAsDouble);
  }

  /** As {@link #of}, but a cost that is a Long is exact even where a double would not be. */
  public static Tabulation ofNumbers(int[] sizes, int places, Function<int[], Number> cost) {
    int cells = 1;
    for (int size : sizes) {
      cells = Math.multiplyExact(cells, size);
    }
    long[] units = new long[cells];
    byte[] scales = new byte[cells];
    int[] tuple = new int[sizes.length];
    BitSet endless = new BitSet();
    Map<Integer, BigDecimal> lost = new HashMap<>();
    double error = 0;
    double largest = 0;
    int scale = 0;
    for (int cell = 0; cell < cells; cell++, advance(tuple, sizes)) {
      Number number = cost.apply(tuple);
      double value = number.doubleValue();
      if (Double.isInfinite(value)) {
        units[cell] = CostFunction.FORBIDDEN;
        continue;
      }
      boolean known = holds(value, places);
      int own = known ? places : fewestPlaces(value);
      units[cell] =
          number instanceof Long whole && own == 0
              ? whole
              : (long) Math.rint(value * powerOfTen(own));
      if (!known && !isNear(value, own)) {
        double off = Math.abs(value - (double) units[cell] / powerOfTen(own));
        if (Precision.isNegligible(off, value)) {
          endless.set(cell);
        } else if (Math.abs(value) < 1) {
          endless.set(cell);
          error = Math.max(error, off);
        } else {
          BigDecimal exact =
              BigDecimal.valueOf(value)
                  .setScale(Math.min(places, MOST_PLACES), RoundingMode.HALF_EVEN);
          lost.put(cell, exact.subtract(BigDecimal.valueOf(units[cell], own)));
        }
      }
      for (; own > 0 && units[cell] % 10 == 0; own--) {
        units[cell] /= 10;
      }
      scales[cell] = (byte) own;
      scale = Math.max(scale, own);
      largest = Math.max(largest, Math.abs(value));
    }
    while (largest * powerOfTen(scale) > LARGEST) {
      scale--;
    }
    for (int cell = 0; cell < cells; cell++) {
      long kept = Rounding.rescale(units[cell], scales[cell], scale);
      if (scales[cell] > scale) {
        BigDecimal exact = BigDecimal.valueOf(units[cell], scales[cell]);
        BigDecimal off = exact.subtract(BigDecimal.valueOf(kept, scale));
        if (!endless.get(cell)
            || !Precision.isNegligible(off.abs().doubleValue(), exact.doubleValue())) {
          lost.merge(cell, off, BigDecimal::add);
        }
      }
      units[cell] = kept;
    }
    // What is left when larger numbers cancel, as in cos(pi / 2), is noise too.
    boolean isNoise = error <= NOISE * Math.min(1, largest);
    return new Tabulation(
        new DenseTable(sizes, scale, units, remainder(sizes, cells, lost)),
        new Precision(isNoise ? 0 : HALF_OF_LAST_PLACE, !endless.isEmpty()));
  }

  private static @Nullable DenseTable remainder(
      int[] sizes, int cells, Map<Integer, BigDecimal> lost) {
    if (lost.isEmpty()) {
      return null;
    }
    int scale =
        lost.values().stream().mapToInt(off -> Decimals.trimmed(off).scale()).max().orElseThrow();
    long[] units = new long[cells];
    lost.forEach((cell, off) -> units[cell] = off.movePointRight(scale).longValueExact());
    return new DenseTable(sizes, scale, units);
  }

  /** Whether some cost lost more than noise. */
  public boolean rounded() {
    return !precision.equals(Precision.EXACT);
  }

  /** Whether doubles of this magnitude are exact to so many decimals. */
  public static boolean holds(double magnitude, int places) {
    return places == 0
        || (places <= MOST_PLACES && Math.abs(magnitude) * powerOfTen(places) < FAITHFUL);
  }

  private static int fewestPlaces(double value) {
    int places = 0;
    // Two spare digits tell a decimal that ends from one that merely fills the double.
    while (!isNear(value, places) && places < ENDLESS_PLACES && holds(value, places + 3)) {
      places++;
    }
    return places;
  }

  private static boolean isNear(double value, int places) {
    double scaled = value * powerOfTen(places);
    return Math.abs(scaled - Math.rint(scaled)) <= Math.min(NOISE * Math.abs(scaled), 0.01);
  }

  /** Refuses a value that can be no cost. */
  public static double checked(double value, Objective objective) {
    if (value == Double.NEGATIVE_INFINITY && objective == Objective.MIN) {
      throw new InputException("it gives -infinity, which has no meaning when minimising");
    }
    if (!Double.isInfinite(value) && !(Math.abs(value) <= LARGEST)) {
      throw new InputException(
          "it gives " + value + ", which cannot be a cost (a hard constraint gives infinity)");
    }
    return value;
  }

  /** Ten to a power from 0 to 18, exactly. */
  public static double powerOfTen(int exponent) {
    return (double) Rounding.rescale(1, 0, exponent);
  }

  /** Steps to the next tuple, the last position fastest. After the last, wraps and is false. */
  public static boolean advance(int[] tuple, int[] sizes) {
    for (int i = tuple.length - 1; i >= 0; i--) {
      if (++tuple[i] < sizes[i]) {
        return true;
      }
      tuple[i] = 0;
    }
    return false;
  }
}
