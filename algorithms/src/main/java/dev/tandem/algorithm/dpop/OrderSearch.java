package dev.tandem.algorithm.dpop;

import dev.tandem.proto.v1.DpopOrder;
import dev.tandem.proto.v1.DpopOrder.Heuristic;
import dev.tandem.proto.v1.DpopOrder.Kind;
import dev.tandem.proto.v1.DpopReport;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The leader's search for a cheap elimination order. It sees totals only. It makes one try after
 * another, for as long as the best order's work dwarfs what the tries have cost.
 *
 * <p>Most tries go in rounds: variables whose keys are near the least are eliminated together, if
 * they are not neighbours. That cuts a long thin graph in many places, which makes wide tables. So
 * one try is a walk, which eats the graph from one end.
 */
final class OrderSearch {
  private static final int MOST_TRIES = 16;
  private static final long MOST_LETTERS = 400_000;
  private static final int MOST_WALKS = 8;

  /** The steps of a join that a letter must stand to save. It takes about a third as long. */
  private static final int WORK_PER_LETTER = 3000;

  /** With more variables left than this, a walk is tried first, and keys are only sizes. */
  private static final int LARGE = 500;

  /** A graph is hopeless if it has more links than at first, while so many variables are left. */
  private static final int CROWD = 300;

  /** The same for a hasty search. A graph with no more variables is also cheap to try again. */
  private static final int HASTY_CROWD = 100;

  private static final List<Heuristic> HEURISTICS =
      List.of(
          Heuristic.HEURISTIC_WEIGHTED_FILL, Heuristic.HEURISTIC_FILL, Heuristic.HEURISTIC_SIZE);

  /** The costs of an elimination order, or of the part that has been made. */
  record Outline(long work, long mostCells, int width, long peakBytes) {
    static final Outline EMPTY = new Outline(0, 0, 0, 0);

    Outline plus(DpopReport report) {
      return new Outline(
          Footprint.plus(work, report.getWork()),
          Math.max(mostCells, report.getMostCells()),
          Math.max(width, report.getMostWidth()),
          Footprint.plus(peakBytes, report.getPeakBytes()));
    }

    boolean fits(Allowance allowance) {
      return mostCells <= allowance.mostCells() && work <= allowance.mostWork();
    }
  }

  private final Allowance allowance;
  private Kind last = Kind.KIND_UNSPECIFIED;
  private @Nullable Outline best;
  private boolean lastIsBest;
  private long cellsInSight;
  private long totalInSight;
  private long leastBitsAtFirst;
  private long letters;
  private int tries;
  private int walkTry;
  private boolean isSmall;
  private boolean hadChoice;

  // The present try.
  private Outline outline = Outline.EMPTY;
  private int measures;
  private int live;
  private long firstDegrees;
  private boolean walkIsStuck;

  OrderSearch(Allowance allowance) {
    this.allowance = allowance;
    this.cellsInSight = allowance.cellsInSight();
    this.totalInSight = allowance.totalInSight();
  }

  /** The best order that was finished, if any was. */
  @Nullable Outline best() {
    return best;
  }

  boolean lastIsBest() {
    return lastIsBest;
  }

  /** If no order was finished: the logarithm of a size that no try could keep its tables below. */
  long bitsNeeded() {
    return Math.max(leastBitsAtFirst, Footprint.bits(cellsInSight));
  }

  void onWalkEnd(boolean completed) {
    walkIsStuck = !completed;
  }

  /** The order that follows a report, or null when the search is over. */
  DpopOrder.@Nullable Builder next(DpopReport report) {
    DpopOrder.Builder order =
        switch (last) {
          case KIND_UNSPECIFIED -> begin();
          case KIND_MEASURE -> afterMeasure(report);
          default -> order(Kind.KIND_MEASURE).setHeuristic(heuristic());
        };
    last = order == null ? last : order.getKind();
    return order;
  }

  private static DpopOrder.Builder order(Kind kind) {
    return DpopOrder.newBuilder().setKind(kind);
  }

  private DpopOrder.Builder begin() {

    DpopOrder.Builder order =
        order(Kind.KIND_BEGIN)
            .setKeepLast(lastIsBest)
            .setNoisy(tries > 2)
            .setCells(best == null ? cellsInSight : Math.min(cellsInSight, best.work()));
    tries++;
    lastIsBest = false;
    outline = Outline.EMPTY;
    measures = 0;
    walkIsStuck = false;
    return order;
  }

  /** The first measure of all is of sizes, since it is what tells whether the graph is large. */
  private Heuristic heuristic() {
    if (walkTry == 0 || tries == walkTry || live > LARGE) {
      return Heuristic.HEURISTIC_SIZE;
    }
    return HEURISTICS.get(Math.max(0, tries - 2) % HEURISTICS.size());
  }

  private DpopOrder.@Nullable Builder afterMeasure(DpopReport report) {
    outline = outline.plus(report);
    letters += report.getLetters();
    live = report.getLive();
    if (live == 0) {
      lastIsBest = best == null || isBetter(outline, best);
      best = lastIsBest ? outline : best;
      // In a tree or a clique, another try would end much the same.
      return hadChoice ? anotherTry() : null;
    }
    if (report.getCandidates() == 0 && measures == 0) {
      leastBitsAtFirst = report.getLeastBits();
      return null;
    }
    if (measures++ == 0) {
      firstDegrees = report.getDegrees();
      isSmall = live <= HASTY_CROWD;
    }
    if (isLost(report)) {
      return anotherTry();
    }
    boolean isClique = report.getDegrees() == (long) live * (live - 1);
    hadChoice |= !isClique;
    if (walkTry == 0) {
      walkTry = live > LARGE ? 1 : 2;
      if (walkTry != tries && !isClique) {
        return order(Kind.KIND_MEASURE).setHeuristic(heuristic());
      }
    }
    if (tries == walkTry || isClique) {
      return order(Kind.KIND_WALK)
          .setStart(Eliminator.startOf(report))
          .setCells(totalInSight)
          .setShortRoutes(!isClique);
    }
    return order(Kind.KIND_ELIMINATE).setThreshold(threshold(report));
  }

  /** Between the least key and the mean. Strictness makes better orders, but takes more rounds. */
  private long threshold(DpopReport report) {
    long spread = report.getKeys() / report.getCandidates() - report.getLeastKey();
    int loosest = tries <= 2 ? 200 : 600;
    return report.getLeastKey() + spread * Math.min(live, loosest) / loosest;
  }

  private boolean isLost(DpopReport report) {
    boolean thickens =
        allowance.hasty()
            ? live > HASTY_CROWD && report.getDegrees() > firstDegrees
            : live > CROWD && report.getDegrees() > firstDegrees + firstDegrees / 4;
    return thickens
        || report.getCandidates() == 0
        || walkIsStuck
        || (tries == walkTry && measures > MOST_WALKS)
        || outline.work() > allowance.workInSight()
        || (best != null && best.fits(allowance) && outline.work() >= best.work());
  }

  private boolean isBetter(Outline one, Outline other) {
    return one.fits(allowance) == other.fits(allowance)
        ? one.work() < other.work()
        : one.fits(allowance);
  }

  private DpopOrder.@Nullable Builder anotherTry() {
    if (best == null && tries == 2 && isSmall && !allowance.hasty() && !allowance.slices()) {
      // This order will not fit, but the refusal can then give its true size.
      cellsInSight = Allowance.MOST_SLICED_CELLS;
      totalInSight = Footprint.HUGE;
      return begin();
    }
    if (best == null) {
      return tries < 2 ? begin() : null;
    }
    long atStake = best.fits(allowance) ? best.work() : allowance.mostWork();
    boolean pays = atStake / WORK_PER_LETTER > letters;
    return pays && (tries < 2 || (tries < MOST_TRIES && letters < MOST_LETTERS)) ? begin() : null;
  }
}
