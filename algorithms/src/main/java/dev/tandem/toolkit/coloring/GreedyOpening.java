package dev.tandem.toolkit.coloring;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Context;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import org.apiguardian.api.API;

/**
 * Colours the graph with hubs first, which takes fewer colours. Each agent moves to its best value
 * as it takes its colour, so there is soon an answer to show. The caller carries the messages, and
 * holds back colours until {@link #hearOpening} has returned true.
 */
@API(status = INTERNAL)
public final class GreedyOpening {
  private static final int HIGHEST_DEGREE = (1 << 11) - 1;

  private final LocalProblem local;
  private final Context<?> context;
  private final Runnable announceColor;
  private final View view;
  private final OrderedColoring coloring;
  private final int docsId;
  private final int[] docsIds;
  private int unheard;

  /** Takes random bits to break ties, and what to do once this agent has its value and colour. */
  public GreedyOpening(
      LocalProblem local, int value, long random, Context<?> context, Runnable announceColor) {
    this.local = local;
    this.context = context;
    this.announceColor = announceColor;
    this.view = new View(local, value);
    this.coloring = new OrderedColoring(local);
    this.docsId = Math.max(0, HIGHEST_DEGREE - local.degree()) << 17 | (int) (random >>> 47);
    this.docsIds = new int[local.degree()];
    this.unheard = local.degree();
  }

  public int docsId() {
    return docsId;
  }

  public View view() {
    return view;
  }

  public OrderedColoring coloring() {
    return coloring;
  }

  /** Returns whether this was the last neighbour to be heard. */
  public boolean hearOpening(int slot, int value, int itsDocsId) {
    view.setNeighborValue(slot, value);
    docsIds[slot] = itsDocsId;
    if (--unheard > 0) {
      return false;
    }
    coloring.begin(docsId, docsIds);
    selectIfReady();
    return true;
  }

  public void hearColor(int slot, int value, int color) {
    view.setNeighborValue(slot, value);
    coloring.hear(slot, color);
    selectIfReady();
  }

  private void selectIfReady() {
    if (coloring.canSelect()) {
      context.charge(local.loneOperations());
      int best = view.bestValue();
      if (best != view.value()) {
        context.commit(best);
        view.setValue(best);
      }
      coloring.select();
      announceColor.run();
    }
  }
}
