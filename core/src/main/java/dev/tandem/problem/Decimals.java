package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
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
}
