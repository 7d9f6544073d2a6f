package dev.tandem.local;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.Scoring;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apiguardian.api.API;

/**
 * The scores of the constraints that join an agent's value x to a neighbour's value y, where there
 * are too many pairs to try. The grid is halved into boxes. One in which the scores are separable
 * needs only a row and a column. The results are those of trying every pair in order. For one
 * thread.
 */
@API(status = INTERNAL)
public final class PairGrid {
  /** Fewer pairs than this are quickly tried. */
  private static final long LARGE = 1 << 18;

  private static final int SMALLEST_BOX = 64;

  /** The ends of both ranges are included. */
  record Box(int xFrom, int xTo, int yFrom, int yTo) {
    boolean isSmall() {
      return (xTo - xFrom + 1L) * (yTo - yFrom + 1L) <= SMALLEST_BOX;
    }

    Box half(boolean upper) {
      int x = (xFrom + xTo) / 2;
      int y = (yFrom + yTo) / 2;
      return xTo - xFrom > yTo - yFrom
          ? new Box(upper ? x + 1 : xFrom, upper ? xTo : x, yFrom, yTo)
          : new Box(xFrom, xTo, upper ? y + 1 : yFrom, upper ? yTo : y);
    }
  }

  /** A box, the least that the constraints may score in it, and the least with the other scores. */
  private record Look(Box box, boolean separable, long leastShared, long least) {}

  private final GridPart[] parts;

  /**
   * Takes formulas and sums that each hold both variables.
   *
   * @param valueOf the value of any other variable in them
   */
  public PairGrid(
      Scoring scoring, List<Constraint> shared, int own, int other, IntUnaryOperator valueOf) {
    this.parts = new GridPart[shared.size()];
    for (int i = 0; i < parts.length; i++) {
      Constraint constraint = shared.get(i);
      int[] tuple = new int[constraint.arity()];
      int xAt = -1;
      int yAt = -1;
      for (int at = 0; at < tuple.length; at++) {
        int variable = constraint.variable(at);
        xAt = variable == own ? at : xAt;
        yAt = variable == other ? at : yAt;
        tuple[at] = variable == own || variable == other ? 0 : valueOf.applyAsInt(variable);
      }
      parts[i] = GridPart.of(constraint.function(), scoring, tuple, xAt, yAt);
    }
  }

  public static boolean isLarge(long size, long otherSize) {
    return size * otherSize > LARGE;
  }

  /** Whether a grid of this constraint takes time near the sum of the domains' sizes. */
  public static boolean isQuickFor(Constraint constraint) {
    return GridPart.canRead(constraint.function())
        && GridPart.isPiecewiseLinear(constraint.function());
  }

  long score(int x, int y) {
    long score = 0;
    for (GridPart part : parts) {
      score += part.score(x, y);
    }
    return score;
  }

  private Look look(Box box, long leastApart) {
    Preemption.point();
    boolean separable = true;
    long least = 0;
    for (GridPart part : parts) {
      GridPart.Outline outline = part.outline(box);
      separable &= outline.separable();
      least += outline.least();
    }
    return new Look(box, separable, least, least + leastApart);
  }

  /** The first x of a box that does best beside y. */
  private int bestInRow(Box box, long[] own, int y) {
    int best = box.xFrom;
    long least = Long.MAX_VALUE;
    for (int x = box.xFrom; x <= box.xTo; x++) {
      long score = own[x] + score(x, y);
      if (score < least) {
        least = score;
        best = x;
      }
    }
    return best;
  }

  /** For each y, writes the least of the score plus {@code own[x]}, and the first x with it. */
  public void minimiseRows(long[] own, long[] least, int[] best) {
    Arrays.fill(least, Long.MAX_VALUE);
    minimiseRows(new Box(0, own.length - 1, 0, least.length - 1), own, least, best);
  }

  /** Each row meets its boxes in rising order of x. */
  private void minimiseRows(Box box, long[] own, long[] least, int[] best) {
    boolean separable = look(box, 0).separable;
    if (!separable && !box.isSmall()) {
      minimiseRows(box.half(false), own, least, best);
      minimiseRows(box.half(true), own, least, best);
      return;
    }
    for (int y = box.yFrom, x = 0; y <= box.yTo; y++) {
      x = separable && y > box.yFrom ? x : bestInRow(box, own, y);
      long score = own[x] + score(x, y);
      if (score < least[y]) {
        least[y] = score;
        best[y] = x;
      }
    }
  }

  /**
   * The pair with the least of the score plus {@code own[x]} plus {@code theirs[y]}: the first by y
   * and then by x, or the given one unless another is strictly better.
   */
  PairMove bestMove(long[] own, long[] theirs, int x, int y) {
    long before = own[x] + theirs[y] + score(x, y);
    Search search = new Search(own, theirs, before);
    search.explore(search.bound(new Box(0, own.length - 1, 0, theirs.length - 1)));
    return search.least < before
        ? new PairMove(search.bestX, search.bestY, before - search.least)
        : new PairMove(x, y, 0);
  }

  /** Branch and bound. */
  private final class Search {
    private final long[] own;
    private final long[] theirs;
    private long least;

    // Before every pair at first, so that no tie replaces the present values.
    private int bestX = -1;
    private int bestY = -1;

    Search(long[] own, long[] theirs, long least) {
      this.own = own;
      this.theirs = theirs;
      this.least = least;
    }

    Look bound(Box box) {
      return look(box, leastOf(own, box.xFrom, box.xTo) + leastOf(theirs, box.yFrom, box.yTo));
    }

    private boolean wouldWin(long score, int x, int y) {
      return score < least || (score == least && (y < bestY || (y == bestY && x < bestX)));
    }

    void explore(Look look) {
      Box box = look.box;
      if (!wouldWin(look.least, box.xFrom, box.yFrom)) {
        return;
      }
      if (look.separable) {
        int x = bestInRow(box, own, box.yFrom);
        offerAll(look, x, x);
      } else if (box.isSmall()) {
        offerAll(look, box.xFrom, box.xTo);
      } else {
        Look lower = bound(box.half(false));
        Look upper = bound(box.half(true));
        explore(lower.least <= upper.least ? lower : upper);
        explore(lower.least <= upper.least ? upper : lower);
      }
    }

    private void offerAll(Look look, int xFrom, int xTo) {
      for (int y = look.box.yFrom; y <= look.box.yTo; y++) {
        for (int x = xFrom; x <= xTo; x++) {
          long apart = own[x] + theirs[y];
          if (wouldWin(apart + look.leastShared, x, y)) {
            offer(apart + score(x, y), x, y);
          }
        }
      }
    }

    private void offer(long score, int x, int y) {
      if (wouldWin(score, x, y)) {
        least = score;
        bestX = x;
        bestY = y;
      }
    }
  }

  private static long leastOf(long[] scores, int from, int to) {
    long least = Long.MAX_VALUE;
    for (int i = from; i <= to; i++) {
      least = Math.min(least, scores[i]);
    }
    return least;
  }
}
