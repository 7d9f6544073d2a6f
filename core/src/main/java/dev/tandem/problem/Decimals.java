package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.apiguardian.api.API;

/** Numbers with no exponent and no needless zeros. */
@API(status = INTERNAL)
public final class Decimals {
  private Decimals() {}

  public static String plain(double number) {
    return trimmed(BigDecimal.valueOf(number)).toPlainString();
  }

  public static BigDecimal trimmed(BigDecimal number) {
    BigDecimal stripped = number.stripTrailingZeros();
    return stripped.scale() < 0 ? stripped.setScale(0) : stripped;
  }

  /** The decimal places that a number needs. */
  static int places(BigDecimal number) {
    return trimmed(number).scale();
  }

  /** A number as a count of 10<sup>-scale</sup>, which must be whole. */
  static long units(BigDecimal number, int scale) {
    BigInteger units = number.movePointRight(scale).toBigIntegerExact();
    if (units.bitLength() > Long.SIZE - 3) {
      throw new InputException("its numbers would overflow. Use smaller ones or fewer decimals");
    }
    return units.longValue();
  }

  /** A double without its binary noise, so that 0.1 times 3 is 0.3. */
  static BigDecimal of(double number) {
    if (!Double.isFinite(number)) {
      throw new InputException(number + " is not a finite number");
    }
    DenseTable one =
        Tabulation.of(
                new int[0], Tabulation.ENDLESS, unused -> Tabulation.checked(number, Objective.MIN))
            .table();
    return BigDecimal.valueOf(one.costs()[0], one.scale());
  }
}
