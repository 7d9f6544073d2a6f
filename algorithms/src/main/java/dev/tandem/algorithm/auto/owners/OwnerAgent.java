package dev.tandem.algorithm.auto.owners;

import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Context;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.OwnerBrief;
import dev.tandem.proto.v1.OwnersMessage;
import dev.tandem.proto.v1.OwnersMessage.Order;
import dev.tandem.proto.v1.OwnersMessage.Outcome;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The agent of a row's first variable. It is a planner, perhaps a keeper, and at the root of the
 * tree also the one that gives the orders. It talks to its own roles as it does to others'.
 */
final class OwnerAgent implements Agent<OwnersMessage> {
  private static final int PLANNER_STREAM = 0;
  private static final int ROOT_STREAM = 1;

  private final LocalProblem local;
  private final OwnerBrief brief;
  private final Context<OwnersMessage> context;
  private final int[] start;
  private final Market market;
  private final Keeper keeper;
  private final @Nullable Schedule schedule;
  private final ArrayDeque<OwnersMessage> toSelf = new ArrayDeque<>();
  private @Nullable Planner planner;
  private int unknownValues;

  // Of the sweep that is under way.

  private @Nullable Order order;
  private Outcome.Builder outcome = Outcome.newBuilder();
  private int quotes;
  private boolean hasMoved;
  private int childrenDone;

  OwnerAgent(
      LocalProblem local,
      int value,
      OwnerBrief brief,
      double effort,
      Context<OwnersMessage> context) {
    this.local = local;
    this.brief = brief;
    this.context = context;
    this.start = new int[brief.getVariablesCount()];
    this.start[0] = value;
    this.unknownValues = start.length - 1;
    this.market = new Market(brief, local.scoring());
    this.keeper = new Keeper(brief, local.scoring(), this::post);
    this.schedule =
        brief.getParent() == local.id()
            ? new Schedule(
                local.scoring(),
                effort,
                brief.getChildrenList(),
                context,
                context.random(0, ROOT_STREAM),
                this::post,
                local.id())
            : null;
  }

  @Override
  public void start() {
    if (schedule != null) {
      schedule.start();
    }
    work();
  }

  @Override
  public void receive(int slot, OwnersMessage message) {
    handle(local.neighbor(slot), message);
    work();
  }

  @Override
  public void wake() {
    work();
  }

  private void post(int id, OwnersMessage message) {
    if (id == local.id()) {
      toSelf.add(message);
    } else {
      context.send(local.slotOf(id), message);
    }
  }

  private void handle(int from, OwnersMessage message) {
    switch (message.getBodyCase()) {
      case STARTING_VALUE -> {
        start[Collections.binarySearch(brief.getVariablesList(), from)] =
            message.getStartingValue();
        unknownValues--;
      }
      case ORDER -> obey(message);
      case QUOTE -> {
        market.hear(from, message.getQuote());
        quotes++;
      }
      case CHANGE -> keeper.hear(from, message.getChange());
      case OUTCOME -> {
        Outcomes.add(outcome, message.getOutcome());
        childrenDone++;
      }
      case PING -> {
        if (message.getPing()) {
          post(from, OwnersMessage.newBuilder().setPing(false).build());
        } else {
          Objects.requireNonNull(schedule).hearPing();
        }
      }
      case BODY_NOT_SET -> throw new IllegalArgumentException("an empty message");
    }
  }

  private void obey(OwnersMessage message) {
    Order next = message.getOrder();
    brief.getChildrenList().forEach(child -> post(child, message));
    if (next.getAdopters() > 0) {
      Objects.requireNonNull(planner).adopt(next, context);
    }
    if (next.getPublishPrices()) {
      keeper.publishPrices(context);
    }
    if (next.getKind() == Order.Kind.STOP) {
      context.finish();
    } else {
      order = next;
      keeper.begin(next);
    }
  }

  /** Does all that it can without a message from another. */
  private void work() {
    do {
      while (!toSelf.isEmpty()) {
        handle(local.id(), toSelf.remove());
      }
      if (order != null && !hasMoved && quotes == market.keepers() && unknownValues == 0) {
        takeTurn(order);
      }
      if (hasMoved && keeper.isDone() && childrenDone == brief.getChildrenCount()) {
        report();
        if (local.degree() == start.length - 1) {
          // With no one to wait for, it would keep the node's other agents from ever working.
          context.wakeAfter(0);
          return;
        }
      }
    } while (!toSelf.isEmpty());
  }

  private void takeTurn(Order current) {
    if (planner == null) {
      planner =
          new Planner(brief, local.scoring(), start, market, context.random(0, PLANNER_STREAM));
    }
    quotes = 0;
    hasMoved = true;
    planner.take(current, outcome);
    context.charge(planner.work());
    market.answer(this::post);
  }

  private void report() {
    keeper.close(outcome);
    Outcome whole = outcome.build();
    order = null;
    outcome = Outcome.newBuilder();
    hasMoved = false;
    childrenDone = 0;
    if (schedule != null) {
      schedule.hear(whole);
    } else {
      post(brief.getParent(), OwnersMessage.newBuilder().setOutcome(whole).build());
    }
  }
}
