package dev.tandem.algorithm.gdba;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Parameter;
import dev.tandem.algorithm.Parameters;
import dev.tandem.toolkit.breakout.BreakoutAlgorithm;
import dev.tandem.toolkit.breakout.Violation;
import org.apiguardian.api.API;

/** The service entry of {@code gdba}. Each agent has its own penalties, and they only rise. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class Gdba extends BreakoutAlgorithm {
  private static final Parameter VIOLATION =
      Parameter.choice(
          "violation",
          "a stuck agent penalises each constraint whose current cost is this",
          "non-minimum",
          "non-zero",
          "maximum");

  public Gdba() {
    super(
        "gdba",
        "breakout search, in which a stuck agent raises its own weights of violated constraints",
        scope("table", "cell", "row", "column"),
        VIOLATION,
        Gdba::violation,
        /* evaporation= */ unused -> 1,
        /* sharesPenalties= */ false);
  }

  private static Violation violation(Parameters parameters) {
    return switch (parameters.text(VIOLATION)) {
      case "non-zero" -> (score, range) -> range.shifted(score) != 0 ? 1 : 0;
      // What a hard constraint allows is its highest finite cost, but no violation.
      case "maximum" -> (score, range) -> score >= range.most() && score > range.least() ? 1 : 0;
      default -> (score, range) -> score > range.least() ? 1 : 0;
    };
  }
}
