package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.SearchStage;
import java.util.Arrays;

/**
 * How a stage changed each replica's score and violations: by the end of every sweep if the replica
 * is watched, and otherwise by the end of the last. Agents' tallies add up number by number.
 */
final class Tally {
  private final int sweeps;

  /** Where each replica's pair of numbers for the last sweep is. */
  private final int[] ends;

  private final long watched;
  private final long[] numbers;

  Tally(SearchStage stage) {
    this(stage, new long[0]);
  }

  /** The sum of the agents' {@link ReplicaSearch#changes}. */
  Tally(SearchStage stage, long[] sum) {
    sweeps = stage.getSweeps();
    ends = new int[stage.getTurnsCount()];
    long bits = 0;
    int length = 0;
    for (int replica = 0; replica < ends.length; replica++) {
      boolean isWatched = stage.getTurns(replica).getWatched();
      bits |= isWatched ? 1L << replica : 0;
      length += isWatched ? 2 * sweeps : 2;
      ends[replica] = length - 2;
    }
    watched = bits;
    numbers = Arrays.copyOf(sum, length);
  }

  long watched() {
    return watched;
  }

  /** The first sweep after which a replica was tallied. */
  int firstSweep(int replica) {
    return (watched >>> replica & 1) == 0 ? sweeps - 1 : 0;
  }

  private int place(int replica, int sweep) {
    return ends[replica] - 2 * (sweeps - 1 - sweep);
  }

  void set(int replica, int sweep, long score, long violations) {
    numbers[place(replica, sweep)] = score;
    numbers[place(replica, sweep) + 1] = violations;
  }

  long scoreChange(int replica, int sweep) {
    return numbers[place(replica, sweep)];
  }

  long violationChange(int replica, int sweep) {
    return numbers[place(replica, sweep) + 1];
  }

  long[] numbers() {
    return numbers;
  }
}
