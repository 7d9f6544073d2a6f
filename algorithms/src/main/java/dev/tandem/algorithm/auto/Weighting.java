package dev.tandem.algorithm.auto;

import java.util.List;
import java.util.SplittableRandom;

/**
 * Seeks an assignment that violates nothing. Replicas stay cold, and a constraint that stays broken
 * gains weight until mending it pays. They never copy each other, as they would then all stick in
 * the same place. One that sticks is shaken, and each has a patience of its own, since some
 * problems yield to a fresh start and others only to a long search.
 */
final class Weighting implements Strategy {
  /** Any costs play no part. */
  private static final Heat COLD = new Heat(Float.MIN_NORMAL, 1 / 0.12);

  private static final Heat HOT = new Heat(Float.MIN_NORMAL, 0.7);
  private static final float WEIGHT_GAIN = 0.1f;

  /** The stages that replicas wait for an improvement, in turn. */
  static final List<Integer> PATIENT = List.of(64, 32, 16, 8, 2);

  /** For hard constraints, which leave narrow valleys that only a fresh start finds. */
  static final List<Integer> RESTLESS = List.of(64, 2, 16, 2, 4, 2);

  private final List<Replica> replicas;
  private final List<Integer> patience;
  private final SplittableRandom random;
  private final long[] lowest;
  private final int[] stalled;
  private boolean started;

  Weighting(List<Replica> replicas, List<Integer> patience, SplittableRandom random) {
    this.patience = patience;
    this.replicas = replicas;
    this.random = random;
    this.lowest = new long[replicas.size()];
    this.stalled = new int[replicas.size()];
  }

  @Override
  public void plan() {
    for (int i = 0; i < replicas.size(); i++) {
      Replica replica = replicas.get(i);
      stalled[i] = replica.violations() < lowest[i] ? 0 : stalled[i] + 1;
      lowest[i] = Math.min(lowest[i], replica.violations());
      int waits = patience.get(i % patience.size());
      if (!started || stalled[i] >= waits) {
        lowest[i] = Long.MAX_VALUE;
        replica.heat(HOT, COLD, 0);
        // A replica that has waited long has much to lose, so only a region of it starts afresh.
        replica.turn().setRegional(started && waits > 2 && random.nextInt(4) > 0);
      } else {
        replica.heat(COLD, COLD, 0);
        replica.turn().setWeightGain(WEIGHT_GAIN);
      }
      replica.turn().setWatched(true);
      replica.growRegion(random);
    }
    started = true;
  }
}
