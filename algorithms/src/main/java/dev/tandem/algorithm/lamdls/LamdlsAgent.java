package dev.tandem.algorithm.lamdls;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.Parameters;
import dev.tandem.algorithm.StepAgent;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import dev.tandem.proto.v1.LamdlsMessage;
import dev.tandem.toolkit.coloring.GreedyOpening;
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
  private final GreedyOpening opening;
  private final OrderedColoring coloring;
  private final int docsId;

  private int round;
  private int unheard;
  private int earlierUnheard;

  LamdlsAgent(
      LocalProblem local, int value, Parameters parameters, Context<LamdlsMessage> context) {
    this.local = local;
    this.context = context;
    this.view = new View(local, value);
    this.opening = new GreedyOpening(local, view, context, this::announceColor);
    this.coloring = opening.coloring();
    this.docsId = OrderedColoring.drawId(context, parameters, 1);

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
    if (round == 0) {
      opening.hearOpening(slot, message.getValue(), message.getDocsId());
    } else if (round == 1) {
      opening.hearColor(slot, message.getValue(), message.getColor());
    } else {
      view.setNeighborValue(slot, message.getValue());
      if (coloring.isEarlier(slot) && --earlierUnheard == 0) {
        step();
      }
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
      opening.begin(docsId);
      return;
    }
    earlierUnheard = coloring.earlierCount();
    if (earlierUnheard == 0) {
      step();
    }
  }

  private void announceColor() {
    context.broadcast(message().setColor(coloring.color()).build());
  }

  private void step() {
    opening.move();
    context.broadcast(message().build());
  }

  private LamdlsMessage.Builder message() {
    return LamdlsMessage.newBuilder().setRound(round).setValue(view.value());
  }
}
