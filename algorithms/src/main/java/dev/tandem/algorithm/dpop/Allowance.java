package dev.tandem.algorithm.dpop;

/**
 * What a component may spend on being solved exactly.
 *
 * @param mostCells the largest table, whether it is held whole or in slices
 * @param mostWork the most combinations of values, over all joins
 * @param sliceCells larger tables are sent in slices; {@link Footprint#HUGE} if they never are
 * @param bytes the most memory for the component's tables, apart from what its JVMs have
 * @param hasty whether something else will be tried if this fails, so that time counts
 */
record Allowance(long mostCells, long mostWork, long sliceCells, long bytes, boolean hasty) {
  /** Going through a larger table would take weeks. */
  static final long MOST_SLICED_CELLS = 1_000_000_000_000_000L;

  /** An order that misses by less than this factor is finished, since another try may not miss. */
  private static final int NEAR_MISS = 32;

  boolean slices() {
    return sliceCells < Footprint.HUGE;
  }

  /** The largest table of an order that is worth finishing. */
  long cellsInSight() {
    return Math.min(MOST_SLICED_CELLS, Footprint.times(mostCells, NEAR_MISS));
  }

  /** The most cells of all the tables of such an order. Whole tables each leave a byte a cell. */
  long totalInSight() {
    return hasty ? workInSight() : cellsInSight();
  }

  long workInSight() {
    return Footprint.times(mostWork, NEAR_MISS);
  }
}
