package dev.tandem.algorithm.dsa;

import dev.tandem.algorithm.Agent;
import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameters;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.DsaMessage;

/**
 * Decides as soon as any neighbour's value changes, and announces a move at once.
 *
 * <p>On news alone a run would go quiet, with no agent able to tell that it had, and an agent that
 * lost its coin toss would never toss again. So rounds tick on in the background, paced by the
 * links themselves: one regular message a neighbour, and one more decision.
 */
final class AsynchronousAgent implements Agent<DsaMessage> {

  /** A neighbour may be a round ahead, and its updates belong to the round after that. */
  private static final int OPEN_ROUNDS = 3;

  private final int degree;
  private final Context<DsaMessage> context;
  private final Reactions reactions;
  private final int[] regularsHeard = new int[OPEN_ROUNDS];
  private final int[] updatesOwed = new int[OPEN_ROUNDS];

  private int round;

  private boolean finished;

  AsynchronousAgent(
      LocalProblem local, int value, Parameters parameters, Context<DsaMessage> context) {
    this.degree = local.degree();
    this.context = context;
    this.reactions = new Reactions(local, value, parameters, context);
  }

  @Override
  public void start() {

    beginRound();
  }

  @Override
  public void receive(int slot, DsaMessage message) {
    if (finished) {
      return;
    }
    boolean news = reactions.hear(slot, message);
    int open = message.getRound() % OPEN_ROUNDS;
    regularsHeard[open] += message.getUpdate() ? 0 : 1;
    updatesOwed[open] += message.getUpdate() ? -1 : message.getUpdates();
    if (news && !isRoundOver()) {
      reactions.react(round);
    }
    while (!finished && isRoundOver()) {
      regularsHeard[round % OPEN_ROUNDS] = 0;
      reactions.endRound(round);
      beginRound();
    }
  }

  /** Waiting for overtaken updates too keeps old messages from piling up on a link. */
  private boolean isRoundOver() {
    return regularsHeard[round % OPEN_ROUNDS] == degree && updatesOwed[round % OPEN_ROUNDS] == 0;
  }

  private void beginRound() {
    finished = !context.beginRound(++round);
    if (!finished) {
      reactions.announce(round);
    }
  }
}
