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

  /** The stages that lanes wait for an improvement, in turn. */
  static final List<Integer> PATIENT = List.of(64, 32, 16, 8, 2);

  /** For hard constraints, which leave narrow valleys that only a fresh start finds. */
  static final List<Integer> RESTLESS = List.of(64, 2, 16, 2, 4, 2);

  private final List<Lane> lanes;
  private final List<Integer> patience;
  private final SplittableRandom random;
  private final long[] lowest;
  private final int[] stalled;
  private boolean started;

  Weighting(List<Lane> lanes, List<Integer> patience, SplittableRandom random) {
    this.patience = patience;
    this.lanes = lanes;
    this.random = random;
    this.lowest = new long[lanes.size()];
    this.stalled = new int[lanes.size()];
  }

  @Override
  public void plan() {
    for (int i = 0; i < lanes.size(); i++) {
      Lane lane = lanes.get(i);
      stalled[i] = lane.violations() < lowest[i] ? 0 : stalled[i] + 1;
      lowest[i] = Math.min(lowest[i], lane.violations());
      int waits = patience.get(i % patience.size());
      if (!started || stalled[i] >= waits) {
        lowest[i] = Long.MAX_VALUE;
        lane.heat(HOT, COLD, 0);
        // A lane that has waited long has much to lose, so only a region of it starts afresh.
        lane.turn().setRegional(started && waits > 2 && random.nextInt(4) > 0);
      } else {
        lane.heat(COLD, COLD, 0);
        lane.turn().setWeightGain(WEIGHT_GAIN);
      }
      lane.turn().setWatched(true);
      lane.growRegion(random);
    }
    started = true;
  }
}
