package dev.tandem.answer;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigDecimal;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A sum against its limits, of which it has one or both.
 *
 * @param cost what passing a soft limit adds to the objective; null if a hard one is broken
 * @param price null if the algorithm gave none
 */
@API(status = INTERNAL)
public record SumLoad(
    String name,
    BigDecimal load,
    @Nullable BigDecimal atLeast,
    @Nullable BigDecimal atMost,
    @Nullable BigDecimal cost,
    @Nullable BigDecimal price) {
  public boolean breaks() {
    return cost == null;
  }

  public boolean passesLimit() {
    return (atLeast != null && load.compareTo(atLeast) < 0)
        || (atMost != null && load.compareTo(atMost) > 0);
  }

  /** Such as "at most 35", with each number as the caller shows it. */
  public String limit(Function<BigDecimal, String> show) {
    if (atLeast == null || atMost == null) {
      return atLeast != null
          ? "at least " + show.apply(atLeast)
          : atMost != null ? "at most " + show.apply(atMost) : "none";
    }
    return atLeast.compareTo(atMost) == 0
        ? "exactly " + show.apply(atMost)
        : show.apply(atLeast) + " to " + show.apply(atMost);
  }
}
