package dev.tandem.answer;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apiguardian.api.API;

/** Prices as results give them. */
@API(status = INTERNAL)
public final class Prices {
  private static final MathContext DIGITS = new MathContext(6);

  private Prices() {}

  /** In the order of the constraints, and without those whose prices are not all numbers. */
  public static Map<Integer, List<BigDecimal>> rounded(Map<Integer, List<Double>> prices) {
    Map<Integer, List<BigDecimal>> rounded = new TreeMap<>();
    prices.forEach(
        (constraint, own) -> {
          if (!own.isEmpty() && own.stream().allMatch(Double::isFinite)) {
            rounded.put(
                constraint,
                own.stream()
                    .map(price -> BigDecimal.valueOf(price).round(DIGITS).stripTrailingZeros())
                    .toList());
          }
        });
    return rounded;
  }
}
