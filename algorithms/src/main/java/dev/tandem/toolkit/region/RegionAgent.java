package dev.tandem.toolkit.region;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Context;
import dev.tandem.groupsearch.GroupMove;
import dev.tandem.groupsearch.Subproblem;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import dev.tandem.problem.Constraint;
import dev.tandem.proto.v1.RegionMessage;
import dev.tandem.proto.v1.RegionMessage.Bid;
import dev.tandem.proto.v1.RegionMessage.Kind;
import dev.tandem.proto.v1.RegionMessage.Report;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * An agent that mediates for its own region and is a member of others'. This class learns the
 * region and its constraints, and relays messages, also after the agent has finished. A subclass
 * decides when groups move. What an agent sends to itself takes no link and no time.
 */
@API(status = INTERNAL)
public abstract class RegionAgent implements Agent<RegionMessage> {
  /** The one total order of groups, first to last. */
  public static final Comparator<Bid> ORDER =
      Comparator.comparingLong(Bid::getGain)
          .reversed()
          .thenComparingInt(Bid::getColor)
          .thenComparingInt(Bid::getDocsId)
          .thenComparingInt(Bid::getMediator)
          .thenComparingInt(Bid::getAttempt);

  private static final long CELLS_PER_MEDIATOR = 1 << 18;

  protected final LocalProblem local;
  protected final Context<RegionMessage> context;
  protected final View view;

  private final int k;
  private final RoutingTable routes;
  private final ConstraintTransfer transfer = new ConstraintTransfer();
  private final ArrayDeque<RegionMessage> toSelf = new ArrayDeque<>();

  /** The neighbours that share a constraint of three or more variables. */
  private final int[] wideSlots;

  private @Nullable Mediator mediator;

  protected RegionAgent(
      LocalProblem local, int value, Region region, Context<RegionMessage> context) {
    this.local = local;
    this.context = context;
    this.view = new View(local, value);
    this.k = region.k();
    this.routes = new RoutingTable(local, region.t(), context);
    this.wideSlots =
        local.constraints().stream()
            .filter(constraint -> constraint.arity() > 2)
            .flatMapToInt(c -> IntStream.range(0, c.arity()).map(i -> local.slotOf(c.variable(i))))
            .filter(slot -> slot >= 0)
            .distinct()
            .toArray();
  }

  /** Takes the first step, once the search for the region has begun. */
  protected abstract void open();

  /** Takes a message that is meant for this agent. */
  protected abstract void accept(RegionMessage message);

  /** Takes a step that has become possible, and returns whether there was one. */
  protected boolean advance() {
    return false;
  }

  /** Called once for each {@link Context#wakeAfter}. */
  protected abstract void onWake();

  @Override
  public final void start() {

    routes.start();
    open();
  }

  @Override
  public final void receive(int slot, RegionMessage message) {
    if (message.hasTo() && message.getTo() != local.id()) {
      context.send(routes.slotTowards(message.getTo()), message);
    } else {
      dispatch(message);
      runUntilIdle();
    }
  }

  @Override
  public final void wake() {
    onWake();
    runUntilIdle();
  }

  private void runUntilIdle() {
    do {
      while (!toSelf.isEmpty()) {
        dispatch(toSelf.remove());
      }
    } while (advance());
  }

  private void dispatch(RegionMessage message) {
    switch (message.getKind()) {
      case LAYER -> onLayer(message);
      case PARCEL -> onConstraints(message);
      case UNRECOGNIZED -> throw new IllegalArgumentException("an unknown kind of message");
      default -> accept(message);
    }
  }

  private void onLayer(RegionMessage layer) {
    routes.hear(layer);
    if (!routes.isComplete()) {
      return;
    }
    List<List<Constraint>> owed = routes.constraintsOwed();
    for (int i = 0; i < owed.size(); i++) {
      // A pair shares only constraints that its mediator is part of.
      for (RegionMessage.Builder piece : ConstraintTransfer.pack(k > 2 ? owed.get(i) : List.of())) {
        send(region()[i], piece.setFrom(local.id()).build());
      }
    }
  }

  private void onConstraints(RegionMessage piece) {
    transfer.hear(piece);
    if (routes.isComplete() && transfer.complete() == region().length) {
      List<Constraint> known = new ArrayList<>(local.constraints());
      known.addAll(transfer.unpack());
      Subproblem subproblem = new Subproblem(region(), known, local.scoring(), CELLS_PER_MEDIATOR);
      mediator = new Mediator(local.id(), subproblem, k, context);
    }
  }

  /** Whether {@link #region} is known, and its agents can be reached. */
  protected final boolean knowsRegion() {
    return routes.isComplete();
  }

  /** The agents within t hops, this one among them. Do not change the array. */
  protected final int[] region() {
    return routes.region();
  }

  /** Whether the region's constraints have come, which {@link #mediator} needs. */
  protected final boolean canMediate() {
    return mediator != null;
  }

  protected final Mediator mediator() {
    return Objects.requireNonNull(mediator);
  }

  /** Sends a message to an agent of the region. */
  protected final void send(int agent, RegionMessage message) {
    int slot = local.slotOf(agent);
    if (agent == local.id()) {
      toSelf.add(message);
    } else if (slot >= 0) {
      context.send(slot, message);
    } else {
      context.send(routes.slotTowards(agent), message.toBuilder().setTo(agent).build());
    }
  }

  protected final void sendToRegion(RegionMessage message) {
    for (int agent : region()) {
      send(agent, message);
    }
  }

  /** The start of a message from this agent. */
  protected RegionMessage.Builder message(Kind kind) {
    return RegionMessage.newBuilder().setKind(kind).setFrom(local.id());
  }

  /** This agent's state, as far as its view goes. */
  protected final Report report() {
    context.charge(local.loneOperations());
    Report.Builder report = Report.newBuilder().setValue(view.value());
    for (long score : view.scores()) {
      report.addScores(score);
    }
    for (int slot : wideSlots) {
      report.addOthers(local.neighbor(slot)).addOtherValues(view.neighborValue(slot));
    }
    return report.build();
  }

  /**
   * Commits a move, if there is one, and then tells the members that wait what they hold.
   *
   * @param waiting their answers, each with a report
   */
  protected final void conclude(@Nullable GroupMove move, List<RegionMessage> waiting) {
    if (move != null) {
      context.commit(move.agents().clone(), move.values().clone());
    }
    for (RegionMessage answer : waiting) {
      int old = answer.getReport().getValue();
      int value = move == null ? old : move.valueOf(answer.getFrom(), old);
      send(answer.getFrom(), message(Kind.OUTCOME).setValue(value).build());
    }
  }
}
