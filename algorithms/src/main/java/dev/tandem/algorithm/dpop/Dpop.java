package dev.tandem.algorithm.dpop;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameter;
import dev.tandem.algorithm.Parameters;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.DpopMessage;
import org.apiguardian.api.API;

/** The service entry of {@code dpop}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class Dpop extends DpopVariant {
  private static final Parameter MEMORY = MemoryParameter.withDefault("heap");

  public Dpop() {
    super(
        "dpop",
        "exact: tables go up a pseudo-tree and values come down; for sparse problems",
        Dpop::newLinkedAgent,
        MEMORY);
  }

  private static Agent<DpopMessage> newLinkedAgent(
      LocalProblem local, int value, Parameters parameters, Context<DpopMessage> context) {
    long bytes = MemoryParameter.bytes(parameters.text(MEMORY));
    Allowance allowance =
        new Allowance(Footprint.MOST_CELLS, Footprint.HUGE, Footprint.HUGE, bytes, false);
    return new DpopAgent(local, value, allowance, context, context::finish);
  }
}
