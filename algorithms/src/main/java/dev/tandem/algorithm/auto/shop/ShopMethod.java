package dev.tandem.algorithm.auto.shop;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Context;
import dev.tandem.local.Brief;
import dev.tandem.local.LocalProblem;
import dev.tandem.problem.Problem;
import dev.tandem.proto.v1.AutoMessage;
import dev.tandem.proto.v1.ShopBrief;
import dev.tandem.proto.v1.ShopMessage;
import java.util.List;
import org.apiguardian.api.API;

/** The way in to the method for job shops. */
@API(status = INTERNAL)
public final class ShopMethod {
  private ShopMethod() {}

  /** A brief for each variable, or none if the problem is not a job shop. */
  public static List<Brief> briefs(Problem problem) {
    return Shop.of(problem)
        .map(shop -> ShopDivision.briefs(shop, problem.variables()))
        .orElse(List.of());
  }

  /** Creates the agent that has this brief, and starts from this value. */
  public static Agent<AutoMessage> newAgent(
      LocalProblem local, ShopBrief brief, int value, double effort, Context<AutoMessage> context) {
    return brief.getPlanner() == local.id()
        ? new ShopPlanner(local, brief, value, effort, context)
        : new Planned(value, context);
  }

  /** An agent whose only neighbour plans and commits for it. */
  private record Planned(int value, Context<AutoMessage> context) implements Agent<AutoMessage> {
    @Override
    public void start() {
      context.send(
          0, AutoMessage.newBuilder().setShop(ShopMessage.newBuilder().setStart(value)).build());
      context.finish();
    }

    @Override
    public void receive(int slot, AutoMessage message) {
      throw new IllegalStateException("a planner tells its owner's other agents nothing");
    }
  }
}
