package dev.tandem.toolkit.breakout;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.StepAgent;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.BreakoutMessage;
import dev.tandem.toolkit.treepoll.AnytimePoll;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Exchanges gains and then values, as MGM does, but in penalised costs. An agent is stuck when
 * neither it nor any neighbour has a gain, and then raises penalties. Its picks ride on its value
 * message, so sharing them needs no phase of its own.
 */
final class BreakoutAgent extends StepAgent<BreakoutMessage> {
  private final LocalProblem local;
  private final Context<BreakoutMessage> context;
  private final PenalizedView view;
  private final boolean sharesPicks;

  /** Absent if each move is committed as it is made. */
  private final @Nullable AnytimePoll poll;

  private int value;
  private int round;
  private int awaited;
  private int plannedValue;
  private double gain;
  private boolean wins;
  private boolean stuck;

  BreakoutAgent(
      LocalProblem local,
      int value,
      BreakoutRules rules,
      boolean polls,
      Context<BreakoutMessage> context) {
    this.local = local;
    this.value = value;
    this.context = context;
    this.view = new PenalizedView(local, rules);
    this.sharesPicks = rules.shared();
    this.poll =
        polls
            ? new AnytimePoll(
                local,
                value,
                context,
                (slot, message) ->
                    context.send(slot, BreakoutMessage.newBuilder().setPoll(message).build()))
            : null;
  }

  @Override
  public void start() {
    announceValue();
    if (poll != null) {
      poll.start();
    }
  }

  @Override
  protected long stepOf(BreakoutMessage message) {
    return message.getStep();
  }

  @Override
  protected void handle(int slot, BreakoutMessage message) {
    if (message.hasPoll()) {
      Objects.requireNonNull(poll, "a poll was not expected").receive(slot, message.getPoll());
    } else if (message.getStep() % 2 == 0) {
      onValue(slot, message);
    } else {
      onGain(slot, message.getGain());
    }
  }

  private void onValue(int slot, BreakoutMessage message) {
    view.setNeighborValue(slot, message.getValue());
    for (int index = 0; index < message.getPenalizedCount(); index++) {
      view.pickedBy(slot, message.getPenalized(index));
    }
    if (--awaited > 0) {
      return;
    }
    view.updatePenalties(value);
    if (poll != null) {
      context.charge(local.degree());
      poll.add(value, view.share(value));
      if (round >= context.roundLimit()) {
        // Being refused a round would finish this agent, and the last poll is still to commit.
        return;
      }
    }
    if (context.beginRound(++round)) {
      announceGain();
    }
  }

  private void announceGain() {
    context.charge(local.loneOperations());
    double[] totals = view.totals();
    plannedValue = value;
    for (int other = 0; other < totals.length; other++) {
      plannedValue = totals[other] < totals[plannedValue] ? other : plannedValue;
    }
    gain = totals[value] - totals[plannedValue];
    wins = gain > 0;
    stuck = !wins;
    context.broadcast(enter(2L * round - 1).setGain(gain).build());
  }

  private void onGain(int slot, double theirs) {
    wins &= gain > theirs || (gain == theirs && local.id() < local.neighbor(slot));
    stuck &= theirs == 0;
    if (--awaited > 0) {
      return;
    }
    if (wins) {
      value = plannedValue;
      if (poll == null) {
        context.commit(value);
      }
    } else if (stuck) {
      context.charge(local.degree());
      view.pick(value, index -> context.randomDouble(round, index));
    }
    announceValue();
  }

  private void announceValue() {
    BreakoutMessage.Builder message = enter(2L * round).setValue(value);
    BreakoutMessage plain = message.build();
    if (!stuck || !sharesPicks) {
      context.broadcast(plain);
      return;
    }
    for (int slot = 0; slot < local.degree(); slot++) {
      view.forEachPick(slot, message::addPenalized);
      context.send(slot, message.getPenalizedCount() == 0 ? plain : message.build());
      message.clearPenalized();
    }
  }

  private BreakoutMessage.Builder enter(long step) {
    advanceTo(step);
    awaited = local.degree();
    return BreakoutMessage.newBuilder().setStep(step);
  }
}
