package dev.tandem.toolkit.annealing;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * An agent's turns in some sweeps in colour order. A turn needs this sweep's messages from earlier
 * neighbours and the last one's from later neighbours. Neither can send again until this agent has,
 * so counting messages is enough.
 */
@API(status = INTERNAL)
public final class Sweeps {
  private final int count;
  private final int neighbors;
  private final int earlier;
  private final int children;
  private int taken;
  private int unheard;

  /** Children are not among the neighbours. They are heard before each turn, and not after. */
  public Sweeps(int count, int neighbors, int earlier, int children) {
    this.count = count;
    this.neighbors = neighbors;
    this.earlier = earlier;
    this.children = children;
    this.unheard = earlier + children;
  }

  public void hear() {
    unheard--;
  }

  /** The number of the sweep under way, from 0. */
  public int current() {
    return taken;
  }

  public boolean isLast() {
    return taken == count - 1;
  }

  public boolean isMyTurn() {
    return unheard == 0 && taken < count;
  }

  public void endTurn() {
    unheard = neighbors + (++taken == count ? -earlier : children);
  }

  /** Whether this agent has taken its last turn, and has heard every neighbour's. */
  public boolean isOver() {
    return unheard == 0 && taken == count;
  }
}
