package dev.tandem.algorithm.dalo;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameter;
import dev.tandem.algorithm.Parameters;
import dev.tandem.algorithm.region.Region;
import dev.tandem.algorithm.region.RegionAlgorithm;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.RegionMessage;
import java.util.List;

/** The service entry of {@code dalo}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
public final class Dalo extends RegionAlgorithm {
  @Override
  public String name() {
    return "dalo";
  }

  @Override
  public String summary() {
    return "asynchronous search in which groups of up to k agents move under locks and timers";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Region.SIZE, Region.DISTANCE, DaloAgent.WINDOW);
  }

  @Override
  public Agent<RegionMessage> newAgent(
      LocalProblem local, int value, Parameters parameters, Context<RegionMessage> context) {
    return new DaloAgent(local, value, parameters, context);
  }
}
