package dev.tandem.algorithm.roda;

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

/** The service entry of {@code roda}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
public final class Roda extends RegionAlgorithm {
  @Override
  public String name() {
    return "roda";
  }

  @Override
  public String summary() {
    return "synchronous search in which the largest gain among adjacent groups of up to k agents moves";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Region.SIZE, Region.DISTANCE);
  }

  @Override
  public Agent<RegionMessage> newAgent(
      LocalProblem local, int value, Parameters parameters, Context<RegionMessage> context) {
    return new RodaAgent(local, value, Region.of(parameters), context);
  }
}
