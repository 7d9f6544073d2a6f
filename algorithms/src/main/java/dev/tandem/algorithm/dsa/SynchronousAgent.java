package dev.tandem.algorithm.dsa;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameters;
import dev.tandem.algorithm.StepAgent;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import dev.tandem.proto.v1.DsaMessage;

/** Sends its value, waits for all its neighbours', and decides. */
final class SynchronousAgent extends StepAgent<DsaMessage> {
  private final int degree;
  private final Context<DsaMessage> context;
  private final View view;
  private final MoveRule rule;

  private int round;
  private int awaited;

  SynchronousAgent(
      LocalProblem local, int value, Parameters parameters, Context<DsaMessage> context) {
    this.degree = local.degree();
    this.context = context;
    this.view = new View(local, value);
    this.rule = new MoveRule(local, view, parameters, context);
  }

  @Override
  public void start() {

    beginRound();
  }

  @Override
  protected long stepOf(DsaMessage message) {
    return message.getRound();
  }

  @Override
  protected void handle(int slot, DsaMessage message) {
    view.setNeighborValue(slot, message.getValue());
    if (--awaited == 0) {
      rule.decide(round, 0);
      beginRound();
    }
  }

  private void beginRound() {
    if (context.beginRound(++round)) {
      advanceTo(round);
      awaited = degree;
      context.broadcast(DsaMessage.newBuilder().setRound(round).setValue(view.value()).build());
    }
  }
}
