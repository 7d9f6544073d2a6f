package dev.tandem.algorithm.mgm;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.StepAgent;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import dev.tandem.proto.v1.MgmMessage;

/** Exchanges values, then gains. It waits for its neighbours only: there is no global barrier. */
final class MgmAgent extends StepAgent<MgmMessage> {
  private final LocalProblem local;
  private final Context<MgmMessage> context;
  private final View view;

  private int round;
  private int awaited;
  private int plannedValue;
  private long gain;
  private boolean beaten;

  MgmAgent(LocalProblem local, int value, Context<MgmMessage> context) {
    this.local = local;
    this.context = context;
    this.view = new View(local, value);
  }

  @Override
  public void start() {

    beginRound();
  }

  @Override
  protected long stepOf(MgmMessage message) {
    return 2L * message.getRound() + (message.hasGain() ? 1 : 0);
  }

  @Override
  protected void handle(int slot, MgmMessage message) {
    if (message.hasGain()) {
      onGain(slot, message.getGain());
    } else {
      onValue(slot, message.getValue());
    }
  }

  private void beginRound() {
    if (context.beginRound(++round)) {
      enter(MgmMessage.newBuilder().setRound(round).setValue(view.value()).build());
    }
  }

  private void onValue(int slot, int value) {
    view.setNeighborValue(slot, value);
    if (--awaited > 0) {
      return;
    }
    context.charge(local.loneOperations());
    plannedValue = view.bestValue();
    gain = view.gain(plannedValue);
    beaten = gain == 0;
    enter(MgmMessage.newBuilder().setRound(round).setGain(gain).build());
  }

  private void onGain(int slot, long theirs) {
    beaten |= theirs > gain || (theirs == gain && local.neighbor(slot) < local.id());
    if (--awaited > 0) {
      return;
    }
    if (!beaten) {
      context.commit(plannedValue);
      view.setValue(plannedValue);
    }
    beginRound();
  }

  /** Sends this agent's message of a phase, and waits for the neighbours'. */
  private void enter(MgmMessage message) {
    advanceTo(stepOf(message));
    awaited = local.degree();
    context.broadcast(message);
  }
}
