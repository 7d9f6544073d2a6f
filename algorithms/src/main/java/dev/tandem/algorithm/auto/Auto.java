package dev.tandem.algorithm.auto;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.auto.service.AutoService;
import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Guarantee;
import dev.tandem.algorithm.Parameter;
import dev.tandem.algorithm.Parameters;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.AutoMessage;
import dev.tandem.toolkit.base.BuiltInAlgorithm;
import org.apiguardian.api.API;

/** The service entry of {@code auto}. */
@AutoService(Algorithm.class)
@SuppressWarnings("rawtypes") // A service entry cannot name a type argument.
@API(status = INTERNAL)
public final class Auto extends BuiltInAlgorithm<AutoMessage> {
  static final Parameter EFFORT =
      Parameter.decimal(
          "effort", "multiplies how long it searches when the run has no limit", 1, 0.001, 10_000);

  static final Parameter EXACT =
      Parameter.choice("exact", "whether a component that fits is solved by dpop", "yes", "no");

  public Auto() {
    super(
        "auto",
        "exact where that fits, and otherwise the search that suits the problem; the best answers",
        AutoMessage.parser(),
        EFFORT,
        EXACT);
  }

  @Override
  public boolean usesAllCores() {
    return true;
  }

  @Override
  public Guarantee guarantee(Parameters parameters) {
    return new Guarantee(false, 2);
  }

  @Override
  protected Agent<AutoMessage> newLinkedAgent(
      LocalProblem local, int value, Parameters parameters, Context<AutoMessage> context) {
    return new AutoAgent(local, value, parameters, context);
  }

  @Override
  protected long isolatedOperations(LocalProblem local) {
    return local.loneOperations();
  }

  @Override
  protected boolean provesBounds() {
    return true;
  }
}
