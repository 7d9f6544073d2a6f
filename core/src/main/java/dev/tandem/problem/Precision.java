package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import org.apiguardian.api.API;

/**
 * How far costs are from those that the user wrote.
 *
 * @param error the most that one constraint's cost is off, leaving out {@linkplain #isNegligible
 *     negligible} cuts of endless decimals
 * @param endless whether some cost, such as 1/3, has no end to its decimals
 */
@API(status = INTERNAL)
public record Precision(double error, boolean endless) {
  public static final Precision EXACT = new Precision(0, false);

  /** Endless decimals, of which enough were kept. */
  public static final Precision CUT = new Precision(0, true);

  private static final double TOLERANCE = 1e-6;

  /** Of costs up to a magnitude that are rounded to so many decimals. */
  public static Precision ofPlaces(int places, double magnitude, boolean endless) {
    double error = BigDecimal.valueOf(5, places + 1).doubleValue();
    return endless && isNegligible(error, magnitude) ? CUT : new Precision(error, endless);
  }

  /** Whether an endless decimal has kept six places and six significant digits. */
  static boolean isNegligible(double error, double cost) {
    return error <= TOLERANCE * Math.min(1, Math.abs(cost));
  }

  /** For the costs of both. */
  public Precision and(Precision other) {
    return new Precision(Math.max(error, other.error), endless || other.endless);
  }

  /**
   * The most that a total of so many constraints is off. It is 0 if the problem has endless
   * decimals, which no total can hold, and the error is below a millionth of this total.
   */
  BigDecimal errorOf(BigDecimal total, int constraints) {
    boolean negligible =
        endless
            && error <= TOLERANCE
            && error * constraints <= TOLERANCE * Math.abs(total.doubleValue());
    return negligible
        ? BigDecimal.ZERO
        : Decimals.trimmed(BigDecimal.valueOf(error).multiply(BigDecimal.valueOf(constraints)));
  }
}
