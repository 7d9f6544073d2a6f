package dev.tandem.algorithm.auto;

import java.util.List;

/**
 * Runs a search for low costs, but turns to one that ignores them while nothing feasible has been
 * seen. Each replica saves the best feasible state in which it ends a stage, for others to take on.
 */
final class FeasibleFirst implements Strategy {
  private final List<Replica> replicas;
  private final Strategy forCosts;
  private final Strategy forFeasibility;
  private int stages;
  private boolean feasible;

  FeasibleFirst(List<Replica> replicas, Strategy forCosts, Strategy forFeasibility) {
    this.replicas = replicas;
    this.forCosts = forCosts;
    this.forFeasibility = forFeasibility;
  }

  @Override
  public void plan() {
    for (Replica replica : replicas) {
      feasible |= replica.feasibleShare() > 0;
      if (stages > 0 && replica.violations() == 0 && replica.score() < replica.savedScore()) {
        replica.save();
      }
    }
    // If there is nothing feasible, costs matter after all, so the two take ever longer turns.
    int turn = Integer.SIZE - Integer.numberOfLeadingZeros(stages++ / Portfolio.FIRST_STAGES);
    (feasible || turn % 3 == 0 ? forCosts : forFeasibility).plan();
  }
}
