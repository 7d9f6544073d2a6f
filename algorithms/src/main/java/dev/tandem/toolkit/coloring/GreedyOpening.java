package dev.tandem.toolkit.coloring;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Context;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import org.apiguardian.api.API;

/**
 * Neighbours exchange their values and docsIds, and then colour the graph. Each agent moves to its
 * best value as it takes its colour, so there is soon an answer to show. The caller carries the
 * messages, which may come in any order.
 */
@API(status = INTERNAL)
public final class GreedyOpening {
  private static final int HIGHEST_DEGREE = (1 << 11) - 1;

  private final LocalProblem local;
  private final View view;
  private final Context<?> context;
  private final Runnable announceColor;
  private final OrderedColoring coloring;
  private final long[] docsIds;

  /** The colours that came before {@link #begin}; otherwise 0. */
  private final int[] earlyColors;

  private int unheard;
  private boolean begun;
  private boolean commitsAlways;

  /** Keeps a view up to date, and announces once this agent has its value and colour. */
  public GreedyOpening(LocalProblem local, View view, Context<?> context, Runnable announceColor) {
    this.local = local;
    this.view = view;
    this.context = context;
    this.announceColor = announceColor;
    this.coloring = new OrderedColoring(local);
    this.docsIds = new long[local.degree()];
    this.earlyColors = new int[local.degree()];
    this.unheard = local.degree();
  }

  /** A docsId that puts hubs first, which takes fewer colours. Random bits break ties. */
  public static int hubsFirst(LocalProblem local, long random) {
    return Math.max(0, HIGHEST_DEGREE - local.degree()) << 17 | (int) (random >>> 47);
  }

  /** Commits even a value that stays. Each commit is an event, so seeded results depend on it. */
  public void commitAlways() {
    commitsAlways = true;
  }

  public View view() {
    return view;
  }

  public OrderedColoring coloring() {
    return coloring;
  }

  /** Returns whether this was the last neighbour to be heard, so that the colouring may begin. */
  public boolean hearOpening(int slot, int value, long docsId) {
    if (earlyColors[slot] == 0) {
      view.setNeighborValue(slot, value);
    }
    docsIds[slot] = docsId;
    return --unheard == 0;
  }

  public void begin(long docsId) {
    begun = true;
    coloring.begin(docsId, docsIds);
    for (int slot = 0; slot < earlyColors.length; slot++) {
      if (earlyColors[slot] != 0) {
        coloring.hear(slot, earlyColors[slot]);
      }
    }
    selectIfReady();
  }

  public void hearColor(int slot, int value, int color) {
    view.setNeighborValue(slot, value);
    if (begun) {
      coloring.hear(slot, color);
      selectIfReady();
    } else {
      earlyColors[slot] = color;
    }
  }

  private void selectIfReady() {
    if (coloring.canSelect()) {
      move();
      coloring.select();
      announceColor.run();
    }
  }

  /** Takes the best value under the view. */
  public void move() {
    context.charge(local.loneOperations());
    int best = view.bestValue();
    if (best != view.value() || commitsAlways) {
      context.commit(best);
      view.setValue(best);
    }
  }
}
