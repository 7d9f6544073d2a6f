package dev.tandem.algorithm.dgls;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Parameter;
import dev.tandem.toolkit.breakout.BreakoutAlgorithm;
import dev.tandem.toolkit.breakout.ScoreRange;
import org.apiguardian.api.API;

/** The service entry of {@code dgls}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class Dgls extends BreakoutAlgorithm {
  private static final Parameter EVAPORATION =
      Parameter.decimal(
          "evaporation",
          "what each round multiplies all penalties by; its paper uses 0.9 for colouring and"
              + " meetings",
          0.5,
          0,
          1);

  public Dgls() {
    super(
        "dgls",
        "guided local search, with penalties that neighbours share and that fade",
        scope("column", "cell", "row", "table"),
        EVAPORATION,
        unused -> Dgls::chanceOfViolation,
        parameters -> parameters.decimal(EVAPORATION),
        /* sharesPenalties= */ true);
  }

  /**
   * A forbidden tuple is always picked. It is left out of the range, or the finite costs beside it
   * would hardly ever be.
   */
  private static double chanceOfViolation(long score, ScoreRange range) {
    return score == range.least()
        ? 0
        : Math.min(1, (double) (score - range.least()) / (double) (range.most() - range.least()));
  }
}
