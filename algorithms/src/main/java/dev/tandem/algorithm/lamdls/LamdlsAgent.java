package dev.tandem.algorithm.lamdls;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameters;
import dev.tandem.algorithm.StepAgent;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import dev.tandem.proto.v1.LamdlsMessage;
import dev.tandem.toolkit.coloring.OrderedColoring;

/**
 * Round 0 exchanges the starting values, and round 1 is DOCS, with a move as each colour is chosen.
 * After that an agent takes its step r once its earlier neighbours have taken r steps and its later
 * ones r - 1 (section 2.4).
 */
final class LamdlsAgent extends StepAgent<LamdlsMessage> {
  private final LocalProblem local;
  private final Context<LamdlsMessage> context;
  private final View view;
  private final OrderedColoring coloring;
  private final int docsId;
  private final int[] docsIds;

  private int round;
  private int unheard;
  private int earlierUnheard;

  LamdlsAgent(
      LocalProblem local, int value, Parameters parameters, Context<LamdlsMessage> context) {
    this.local = local;
    this.context = context;
    this.view = new View(local, value);
    this.coloring = new OrderedColoring(local);
    this.docsId = OrderedColoring.drawId(context, parameters, 1);
    this.docsIds = new int[local.degree()];
    this.unheard = local.degree();
  }

  @Override
  public void start() {

    context.broadcast(message().setDocsId(docsId).build());
  }

  @Override
  protected long stepOf(LamdlsMessage message) {
    return message.getRound();
  }

  @Override
  protected void handle(int slot, LamdlsMessage message) {
    view.setNeighborValue(slot, message.getValue());
    if (round == 0) {
      docsIds[slot] = message.getDocsId();
    } else if (round == 1) {
      coloring.hear(slot, message.getColor());
      selectColorIfReady();
    } else if (coloring.isEarlier(slot) && --earlierUnheard == 0) {
      step();
    }
    if (--unheard == 0) {
      beginRound();
    }
  }

  private void beginRound() {
    if (!context.beginRound(++round)) {
      return;
    }
    advanceTo(round);
    unheard = local.degree();
    if (round == 1) {
      coloring.begin(docsId, docsIds);
      selectColorIfReady();
      return;
    }
    earlierUnheard = coloring.earlierCount();
    if (earlierUnheard == 0) {
      step();
    }
  }

  private void selectColorIfReady() {
    if (coloring.canSelect()) {
      move();
      context.broadcast(message().setColor(coloring.select()).build());
    }
  }

  private void step() {
    move();
    context.broadcast(message().build());
  }

  private void move() {
    context.charge(local.loneOperations());
    int best = view.bestValue();
    if (best != view.value()) {
      context.commit(best);
      view.setValue(best);
    }
  }

  private LamdlsMessage.Builder message() {
    return LamdlsMessage.newBuilder().setRound(round).setValue(view.value());
  }
}
