package dev.tandem.statistics;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.store.StoredRun;
import org.apiguardian.api.API;

/** The best that is known, and the best that a study found, for one instance of a problem. */
@API(status = INTERNAL)
public final class BestResult {
  private final double known;
  private double sign = 1;
  private double cost;
  private double violations;

  /** A known cost, if not NaN, is that of an assignment that breaks no hard constraint. */
  BestResult(double known) {
    this.known = known;
    this.cost = known;
    this.violations = Double.isNaN(known) ? Double.POSITIVE_INFINITY : 0;
  }

  void consider(StoredRun finished) {
    sign = finished.maximises() ? -1 : 1;
    double broken = finished.number("violations");
    if (broken < violations
        || (broken == violations && sign * finished.number("cost") < sign * cost)) {
      violations = broken;
      cost = finished.number("cost");
    }
  }

  /** NaN if the plan gave none. */
  public double known() {
    return known;
  }

  /** Whether no percentage of it can be taken. */
  public boolean isZero() {
    return cost == 0 || known == 0;
  }

  /** Whether a run did better than the known cost. */
  public boolean beatsKnown() {
    return sign * cost < sign * known;
  }

  /**
   * How much worse a result is. NaN if it breaks more hard constraints, since its cost then says
   * nothing, and for a percentage of 0.
   */
  public double distance(Measure relative, double otherCost, double otherViolations) {
    double reference = relative == Measure.GAP ? known : cost;
    if (otherViolations > violations || (relative == Measure.GAP && otherViolations > 0)) {
      return Double.NaN;
    }
    double excess = sign * (otherCost - reference) + 0.0;
    if (relative == Measure.EXCESS || excess == 0) {
      return excess;
    }
    return reference == 0 ? Double.NaN : 100 * excess / Math.abs(reference);
  }

  /** Whether a result is no further from the best than so many percent. */
  public boolean isWithin(double percent, double otherCost, double otherViolations) {
    return distance(Measure.EXCESS, otherCost, otherViolations) <= Math.abs(cost) * percent / 100;
  }
}
