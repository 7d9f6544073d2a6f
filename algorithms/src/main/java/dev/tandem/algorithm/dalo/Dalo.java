package dev.tandem.algorithm.dalo;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameters;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.RegionMessage;
import dev.tandem.toolkit.region.RegionAlgorithm;
import org.apiguardian.api.API;

/** The service entry of {@code dalo}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class Dalo extends RegionAlgorithm {
  public Dalo() {
    super(
        "dalo",
        "asynchronous search in which groups of up to k agents move under locks and timers",
        DaloAgent.WINDOW);
  }

  @Override
  protected Agent<RegionMessage> newLinkedAgent(
      LocalProblem local, int value, Parameters parameters, Context<RegionMessage> context) {
    return new DaloAgent(local, value, parameters, context);
  }
}
