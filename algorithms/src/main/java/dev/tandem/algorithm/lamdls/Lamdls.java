package dev.tandem.algorithm.lamdls;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Guarantee;
import dev.tandem.algorithm.Parameters;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.LamdlsMessage;
import dev.tandem.toolkit.base.BuiltInAlgorithm;
import dev.tandem.toolkit.coloring.OrderedColoring;
import org.apiguardian.api.API;

/** The service entry of {@code lamdls}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class Lamdls extends BuiltInAlgorithm<LamdlsMessage> {
  public Lamdls() {
    super(
        "lamdls",
        "latency-aware search in which agents move alone, in a fixed colour order",
        LamdlsMessage.parser(),
        OrderedColoring.FIRST_ORDER);
  }

  @Override
  public Guarantee guarantee(Parameters parameters) {
    return new Guarantee(true, 1);
  }

  @Override
  protected Agent<LamdlsMessage> newLinkedAgent(
      LocalProblem local, int value, Parameters parameters, Context<LamdlsMessage> context) {
    return new LamdlsAgent(local, value, parameters, context);
  }
}
