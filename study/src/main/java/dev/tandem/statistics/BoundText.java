package dev.tandem.statistics;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.apiguardian.api.API;

/** How the summary and the report say what was proved. */
@API(status = INTERNAL)
public final class BoundText {
  private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);

  private BoundText() {}

  /** The bound, and how far the cost can at most be from the optimum. */
  public static String withGap(BigDecimal bound, BigDecimal cost) {
    BigDecimal gap = cost.subtract(bound).abs().stripTrailingZeros();
    String text = bound.toPlainString() + ", gap " + gap.toPlainString();
    if (gap.signum() == 0 || cost.signum() == 0) {
      return text;
    }
    // Rounded up, so that no gap reads as smaller than it is.
    BigDecimal percent = gap.multiply(HUNDRED).divide(cost.abs(), 1, RoundingMode.UP);
    return text + " (" + percent.toPlainString() + "% of the cost)";
  }
}
