package dev.tandem.algorithm.dsa;

import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameters;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.DsaMessage;
import dev.tandem.toolkit.base.RoundPacer;

/**
 * The asynchronous agent where messages can be dropped. Its rounds do not wait for ever, and each
 * repeats its value, which mends what a lost update left wrong.
 */
final class LossTolerantAgent implements Agent<DsaMessage> {
  private final Reactions reactions;
  private final RoundPacer pacer;

  LossTolerantAgent(
      LocalProblem local, int value, Parameters parameters, Context<DsaMessage> context) {
    this.reactions = new Reactions(local, value, parameters, context);
    this.pacer = new RoundPacer(local.degree(), context);
  }

  @Override
  public void start() {
    if (pacer.beginRound()) {
      reactions.announce(pacer.round());
    }
  }

  @Override
  public void receive(int slot, DsaMessage message) {
    if (pacer.isFinished()) {
      return;
    }
    boolean news = reactions.hear(slot, message);
    if (!message.getUpdate()) {
      pacer.hear(slot, message.getRound());
    }
    if (pacer.isComplete()) {
      goOn();
    } else if (news) {
      reactions.react(pacer.round());
    }
  }

  @Override
  public void wake() {
    if (pacer.timesOut()) {
      goOn();
    }
  }

  private void goOn() {
    do {
      reactions.endRound(pacer.round());
      start();
    } while (pacer.isComplete());
  }
}
