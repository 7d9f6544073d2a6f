package dev.tandem.algorithm.dsa;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameters;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import dev.tandem.proto.v1.DsaMessage;

/** What an asynchronous agent knows of its neighbours, and how it answers a change at once. */
final class Reactions {
  /** Bounds the traffic, and stops neighbours with no delay between them from spinning. */
  private static final int MOST_UPDATES_PER_ROUND = 8;

  private final Context<DsaMessage> context;
  private final View view;
  private final MoveRule rule;
  private final long[] newest;

  private int neverHeard;
  private int decisions;
  private int updates;
  private long sequence;

  Reactions(LocalProblem local, int value, Parameters parameters, Context<DsaMessage> context) {
    this.context = context;
    this.view = new View(local, value);
    this.rule = new MoveRule(local, view, parameters, context);
    this.newest = new long[local.degree()];
    this.neverHeard = local.degree();
  }

  /** Takes a value unless it was overtaken, and returns whether it is news. */
  boolean hear(int slot, DsaMessage message) {
    if (message.getSequence() < newest[slot]) {
      return false;
    }
    boolean first = newest[slot] == 0;
    boolean changed = view.neighborValue(slot) != message.getValue();
    neverHeard -= first ? 1 : 0;
    newest[slot] = message.getSequence();
    view.setNeighborValue(slot, message.getValue());
    return first || changed;
  }

  /** After the first round, a neighbour that is still silent may be so for good. */
  void react(int round) {
    if ((neverHeard == 0 || round > 1)
        && updates < MOST_UPDATES_PER_ROUND
        && rule.decide(round, ++decisions)) {
      updates++;
      context.broadcast(message(round + 1).setUpdate(true).build());
    }
  }

  /** The one decision of a round that needs no news. */
  void endRound(int round) {
    rule.decide(round, 0);
  }

  /** Sends a round's regular message. */
  void announce(int round) {
    context.broadcast(message(round).setUpdates(updates).build());
    updates = 0;
    decisions = 0;
  }

  private DsaMessage.Builder message(int round) {
    return DsaMessage.newBuilder().setRound(round).setValue(view.value()).setSequence(++sequence);
  }
}
