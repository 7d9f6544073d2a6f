package dev.tandem.algorithm.anneal;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Guarantee;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.AnnealMessage;
import dev.tandem.toolkit.base.BuiltInAlgorithm;
import org.apiguardian.api.API;

/** The service entry of {@code anneal}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class Anneal extends BuiltInAlgorithm<AnnealMessage> {
  public Anneal() {
    super(
        "anneal",
        "many replicas of colour-ordered annealing, then a 2-opt finish; the lowest costs",
        AnnealMessage.parser(),
        unused -> new Guarantee(false, 2),
        (local, value, parameters, context) ->
            new AnnealAgent(local, value, parameters.decimal(CoolingSchedule.EFFORT), context),
        CoolingSchedule.EFFORT);
  }

  @Override
  protected long isolatedOperations(LocalProblem local) {
    return local.loneOperations();
  }
}
