package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.SearchStage;
import java.util.SplittableRandom;

/**
 * What the root knows of one replica, and its order for the next stage. Scores have no fixed zero.
 */
final class Replica {
  /** The sweeps of a stage. */
  static final int SWEEPS = 16;

  final int index;
  private long score;
  private long violations;
  private long savedScore = Long.MAX_VALUE;
  private long savedViolations;
  private long[] path = {};
  private double feasibleShare;
  private int centre;
  private SearchStage.Turn.Builder turn = SearchStage.Turn.newBuilder();

  Replica(int index) {
    this.index = index;
  }

  /** Takes the outcome of a stage, and begins the order for the next. */
  void hear(Tally tally, long lot) {
    int first = tally.firstSweep(index);
    int feasible = 0;
    path = new long[SWEEPS - first];
    for (int sweep = first; sweep < SWEEPS; sweep++) {
      path[sweep - first] = score + tally.scoreChange(index, sweep);
      feasible += violations + tally.violationChange(index, sweep) == 0 ? 1 : 0;
    }
    score = path[path.length - 1];
    violations += tally.violationChange(index, SWEEPS - 1);
    feasibleShare = (double) feasible / path.length;
    centre = ReplicaSearch.centreOf(lot);
    turn = SearchStage.Turn.newBuilder();
  }

  long score() {
    return score;
  }

  long violations() {
    return violations;
  }

  /** Higher than any score until it has saved a state. */
  long savedScore() {
    return savedScore;
  }

  /** Its score after each sweep of the last stage, or after only the last if it was not watched. */
  long[] path() {
    return path;
  }

  /** The share of those sweeps after which nothing was violated. */
  double feasibleShare() {
    return feasibleShare;
  }

  SearchStage.Turn.Builder turn() {
    return turn;
  }

  /** Saves its state, unless it is about to leave that for a saved one. */
  void save() {
    if (!turn.hasSource()) {
      turn.setSave(true);
      savedScore = score;
      savedViolations = violations;
    }
  }

  /**
   * Goes on from what a replica has saved, and saves that too. That replica must not be replaced
   * first.
   */
  void restore(Replica source) {
    turn.setSource(source.index);
    score = source.savedScore;
    violations = source.savedViolations;
    savedScore = score;
    savedViolations = violations;
  }

  /** Goes from one heat to another over the stage, but for some greedy sweeps at its end. */
  void heat(Heat from, Heat to, int greedySweeps) {
    double steps = SWEEPS - greedySweeps - 1;
    turn.setColdness((float) from.coldness())
        .setCooling((float) StrictMath.pow(to.coldness() / from.coldness(), 1 / steps))
        .setHardness((float) from.hardness())
        .setHardening((float) StrictMath.pow(to.hardness() / from.hardness(), 1 / steps))
        .setGreedySweeps(greedySweeps);
  }

  /**
   * Grows a region for the stage after: the last lot's winner, its neighbours and some of theirs.
   */
  void growRegion(SplittableRandom random) {
    turn.getGrowthBuilder().setCentre(centre).addChances(1).addChances((float) random.nextDouble());
  }
}
