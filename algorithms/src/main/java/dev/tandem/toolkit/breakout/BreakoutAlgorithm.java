package dev.tandem.toolkit.breakout;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Guarantee;
import dev.tandem.algorithm.Parameter;
import dev.tandem.algorithm.Parameters;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.BreakoutMessage;
import dev.tandem.toolkit.base.BuiltInAlgorithm;
import java.util.Locale;
import org.apiguardian.api.API;

/** The service entry of a breakout search. */
@API(status = INTERNAL)
public abstract class BreakoutAlgorithm extends BuiltInAlgorithm<BreakoutMessage> {
  private static final Parameter MANNER =
      Parameter.choice(
          "manner",
          "whether a cost f with penalty M is seen as f(1 + M) or as f + M",
          "multiplicative",
          "additive");
  private static final Parameter ANSWER =
      Parameter.choice(
          "answer",
          "the best round, which agents find by polls, the same under any delay; or the best"
              + " snapshot, which never lags. by-limit takes the first if there is a round limit",
          "by-limit",
          "best-round",
          "best-snapshot");

  private final Parameter scope;

  /** Takes the scope that its paper recommends, and the parameter that is its own. */
  protected BreakoutAlgorithm(String name, String summary, Parameter scope, Parameter own) {
    super(name, summary, BreakoutMessage.parser(), MANNER, scope, own, ANSWER);
    this.scope = scope;
  }

  /** The parameter that names a {@link PenaltyScope}. The first choice is the default. */
  protected static Parameter scope(String... choices) {
    return Parameter.choice(
        "scope",
        "the tuples that are penalised: the current one (cell), those with the agent's value (row)"
            + " or the others' values (column), or all (table)",
        choices);
  }

  protected abstract Violation violation(Parameters parameters);

  /** What each round multiplies all penalties by. */
  protected abstract double evaporation(Parameters parameters);

  /** Whether all the agents of a constraint keep the same penalties for it. */
  protected abstract boolean sharesPenalties();

  @Override
  public final Guarantee guarantee(Parameters parameters) {
    return new Guarantee(false, 0);
  }

  @Override
  protected final Agent<BreakoutMessage> newLinkedAgent(
      LocalProblem local, int value, Parameters parameters, Context<BreakoutMessage> context) {
    BreakoutRules rules =
        new BreakoutRules(
            parameters.text(MANNER).equals("additive"),
            PenaltyScope.valueOf(parameters.text(scope).toUpperCase(Locale.ROOT)),
            violation(parameters),
            evaporation(parameters),
            sharesPenalties());
    // A run that only a timeout ends cannot be repeated anyway, and would lose its unpolled rounds.
    boolean polls =
        parameters.text(ANSWER).equals("by-limit")
            ? context.roundLimit() < Integer.MAX_VALUE
            : parameters.text(ANSWER).equals("best-round");
    return new BreakoutAgent(local, value, rules, polls, context);
  }

  @Override
  public final boolean usesAllCores() {
    return true;
  }
}
