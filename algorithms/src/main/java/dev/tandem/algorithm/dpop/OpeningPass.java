package dev.tandem.algorithm.dpop;

import dev.tandem.algorithm.Context;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import dev.tandem.problem.Constraint;
import dev.tandem.proto.v1.DpopMessage;
import java.util.BitSet;
import java.util.List;

/**
 * Tells neighbours each other's values and ranks. If it is greedy, each agent then takes its best
 * value in order of rank, so that a run that is stopped or refused still has a fair answer.
 */
final class OpeningPass {
  private static final int HIGHEST_DEGREE = 4095;

  private final LocalProblem local;
  private final boolean greedy;
  private final Context<DpopMessage> context;
  private final long rank;
  private final int[] neighborValues;
  private final BitSet outranking = new BitSet();
  private final BitSet moved = new BitSet();
  private int value;
  private int unheard;

  /** Hellos that have not come, and the moves of neighbours that are known to go first. */
  private int beforeTurn;

  OpeningPass(LocalProblem local, int value, boolean greedy, Context<DpopMessage> context) {
    this.local = local;
    this.value = value;
    this.greedy = greedy;
    this.context = context;
    this.neighborValues = new int[local.degree()];
    this.beforeTurn = local.degree();
    this.unheard = local.degree() * (greedy ? 2 : 1);
    // Hubs choose first, and make shallow trees. The id makes every rank different.
    long standing = Math.min(local.degree(), HIGHEST_DEGREE) * (1L << 20);
    this.rank = (standing + context.randomInt(0, 0, 1 << 20)) << 31 | local.id();
  }

  long rank() {
    return rank;
  }

  int value() {
    return value;
  }

  /** Whether this agent and its neighbours have made their last moves, and it knows them. */
  boolean isOver() {
    return unheard == 0;
  }

  void start() {
    DpopMessage.Builder message = DpopMessage.newBuilder();
    message.getHelloBuilder().setValue(value).setRank(rank);
    context.broadcast(message.build());
  }

  void onHello(int slot, DpopMessage.Hello hello) {
    unheard--;
    if (!moved.get(slot)) {
      neighborValues[slot] = hello.getValue();
    }
    if (hello.getRank() > rank && !moved.get(slot)) {
      outranking.set(slot);
    } else {
      countDown();
    }
  }

  void onMove(int slot, int newValue) {
    unheard--;
    moved.set(slot);
    neighborValues[slot] = newValue;
    if (outranking.get(slot)) {
      countDown();
    }
  }

  private void countDown() {
    if (--beforeTurn > 0 || !greedy) {
      return;
    }
    View view = new View(local, value);
    for (int slot = 0; slot < neighborValues.length; slot++) {
      view.setNeighborValue(slot, neighborValues[slot]);
    }
    context.charge(local.loneOperations());
    int best = view.bestValue();
    if (best != value) {
      value = best;
      context.commit(best);
    }
    context.broadcast(DpopMessage.newBuilder().setGreedyValue(value).build());
  }

  /** The score of some of this agent's constraints, once the pass is over. */
  long score(List<Constraint> constraints) {
    long score = 0;
    for (Constraint constraint : constraints) {
      int[] tuple = new int[constraint.arity()];
      for (int at = 0; at < tuple.length; at++) {
        int slot = local.slotOf(constraint.variable(at));
        tuple[at] = slot < 0 ? value : neighborValues[slot];
      }
      score += local.scoring().score(constraint.function(), constraint.function().cost(tuple));
    }
    return score;
  }
}
