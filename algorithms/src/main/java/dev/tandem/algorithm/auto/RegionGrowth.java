package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.Randomness;
import dev.tandem.proto.v1.SearchStage;

/**
 * Grows, during one stage, the region of each replica for the next. A centre invites its
 * neighbours, they invite theirs, and so on, a ring every other sweep: by then an agent has heard
 * the ring before from both earlier and later neighbours. Sets of replicas are bits.
 */
final class RegionGrowth {
  private final SearchStage stage;
  private final long seed;

  /** By ring, the replicas in which this agent, or a member of its group, has been invited. */
  private final long[] invited;

  private long joined;

  RegionGrowth(SearchStage stage, int id, long seed) {
    this.stage = stage;
    this.seed = seed;
    this.invited = new long[stage.getSweeps() / 2 + 2];
    for (int replica = 0; replica < stage.getTurnsCount(); replica++) {
      SearchStage.Turn turn = stage.getTurns(replica);
      invited[0] |= turn.hasGrowth() && turn.getGrowth().getCentre() == id ? 1L << replica : 0;
    }
  }

  /** Hears that a neighbour outside the group has joined a ring. */
  void hear(int slot, int ring, long replicas) {
    for (long bits = replicas & ~joined; bits != 0; bits &= bits - 1) {
      int replica = Long.numberOfTrailingZeros(bits);
      SearchStage.Growth growth = stage.getTurns(replica).getGrowth();
      // A draw of its own for each invitation, since they come in no particular order.
      if (ring < growth.getChancesCount()
          && (float) (Randomness.draw(seed, slot, replica, 0) >>> 40) * 0x1p-24f
              < growth.getChances(ring)) {
        invited[ring + 1] |= 1L << replica;
      }
    }
  }

  /** The replicas in which this agent would join at its turn in a sweep. */
  long invitations(int sweep) {
    return sweep % 2 == 0 ? invited[sweep / 2] & ~joined : 0;
  }

  void join(long replicas) {
    joined |= replicas;
  }

  long joined() {
    return joined;
  }
}
