package dev.tandem.algorithm.mbdpop;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameter;
import dev.tandem.algorithm.Parameters;
import dev.tandem.algorithm.dpop.DpopAgent;
import dev.tandem.algorithm.dpop.DpopVariant;
import dev.tandem.algorithm.dpop.MemoryParameter;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.DpopMessage;
import org.apiguardian.api.API;

/** The service entry of {@code mb-dpop}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class MbDpop extends DpopVariant {
  private static final int MOST_CELLS = 1_000_000_000;
  private static final Parameter MEMORY = MemoryParameter.withDefault("256MB");
  private static final Parameter CELLS =
      Parameter.integer(
          "cells", "the most cells of a table that an agent holds", MOST_CELLS, 1, MOST_CELLS);

  public MbDpop() {
    super(
        "mb-dpop",
        "exact: dpop within a bound on memory, which it pays for in time",
        MbDpop::newLinkedAgent,
        MEMORY,
        CELLS);
  }

  private static Agent<DpopMessage> newLinkedAgent(
      LocalProblem local, int value, Parameters parameters, Context<DpopMessage> context) {
    long bytes = MemoryParameter.bytes(parameters.text(MEMORY));
    return DpopAgent.bounded(local, value, parameters.integer(CELLS), bytes, context);
  }
}
