package dev.tandem.algorithm.auto;

import java.util.Arrays;
import java.util.List;

/**
 * Quenches each replica from scratch, tries a few regions, and starts again. Slow cooling always
 * ends in the widest valley, which is not always the deepest.
 */
final class Restarts implements Strategy {
  /** A replica starts again after so many trials in a row that gained nothing. */
  private static final int PATIENCE = 2;

  private static final int QUENCHED = -1;

  private final List<Replica> replicas;
  private final Reheating reheating;
  private final int[] stalled;

  Restarts(List<Replica> replicas, Reheating reheating) {
    this.replicas = replicas;
    this.reheating = reheating;
    this.stalled = new int[replicas.size()];
    Arrays.fill(stalled, PATIENCE);
  }

  @Override
  public void plan() {
    for (int i = 0; i < replicas.size(); i++) {
      Replica replica = replicas.get(i);
      if (stalled[i] == PATIENCE) {
        stalled[i] = QUENCHED;
        reheating.cool(replica, reheating.hot(), Reheating.COLD, true);
        continue;
      }
      if (stalled[i] == QUENCHED || replica.score() < replica.savedScore()) {
        stalled[i] = 0;
        replica.save();
      } else {
        stalled[i]++;
        reheating.judge(replica);
      }
      reheating.reheat(replica);
    }
  }
}
