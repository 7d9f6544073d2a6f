package dev.tandem.algorithm.auto;

import static dev.tandem.toolkit.annealing.HeatBath.between;

import java.util.List;

/**
 * The temperatures between which a problem freezes. It starts wide, and is narrowed to where the
 * first cooling saw the cost fall.
 */
record CoolingRange(double hot, double cold) {
  /** The shares of the whole fall that are still to come at the two ends. */
  private static final double ABOVE_HOT = 0.5;

  private static final double ABOVE_COLD = 0.015;

  /** The first sweeps only forget the start. */
  private static final int SETTLED = 3;

  double at(double progress) {
    return between(hot, cold, progress);
  }

  /** Takes the mean score after each sweep of a cooling through this range. */
  CoolingRange narrowedTo(List<Double> scores) {
    double top = scores.get(SETTLED);
    double bottom = scores.get(scores.size() - 1);
    double from = 0;
    double to = 0;
    for (int sweep = SETTLED; sweep < scores.size(); sweep++) {
      double above = (scores.get(sweep) - bottom) / (top - bottom);
      double progress = sweep / (scores.size() - 1.0);
      from = above > ABOVE_HOT ? progress : from;
      to = above > ABOVE_COLD ? progress : to;
    }
    return top > bottom && to > from ? new CoolingRange(at(from), at(to)) : this;
  }
}
