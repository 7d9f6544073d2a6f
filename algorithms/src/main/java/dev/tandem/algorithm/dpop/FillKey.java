package dev.tandem.algorithm.dpop;

import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * How much an agent would cost to eliminate: the size of its table, or the links that it would add.
 * Each neighbour says which of the others it has no link to, so nobody lists a hub's neighbours.
 */
final class FillKey {
  private final List<Integer> neighbors;
  private final long[] bits;

  /** For each neighbour, a bit for each of the others that it has no link to. */
  private final long[] unlinked;

  /** For an agent with at most 64 neighbours. It holds until one of them is eliminated. */
  FillKey(EliminationGraph graph) {
    neighbors = graph.neighbors();
    bits = neighbors.stream().mapToLong(id -> Footprint.bits(graph.sizeOf(id))).toArray();
    unlinked = new long[bits.length];
  }

  /** A bit for each variable of a list that an agent is not linked to, other than itself. */
  static long unlinked(List<Integer> variables, int agent, IntPredicate isLinked) {
    long mask = 0;
    for (int i = 0; i < variables.size(); i++) {
      int variable = variables.get(i);
      mask |= variable == agent || isLinked.test(variable) ? 0 : 1L << i;
    }
    return mask;
  }

  void onAnswer(int neighbor, long mask) {
    unlinked[Collections.binarySearch(neighbors, neighbor)] = mask;
  }

  /** A neighbour's own question shows the links that it has gained. */
  void onQuestion(int neighbor, List<Integer> theirs) {
    onAnswer(
        neighbor, unlinked(neighbors, neighbor, id -> Collections.binarySearch(theirs, id) >= 0));
  }

  /** The links that would be added. A weighted one counts the product of its ends' bits. */
  long fill(boolean weighted) {
    long fill = 0;
    for (int i = 0; i < unlinked.length; i++) {
      for (long rest = unlinked[i]; rest != 0; rest &= rest - 1) {
        int j = Long.numberOfTrailingZeros(rest);
        fill += weighted ? bits[i] * bits[j] / Footprint.BIT : Footprint.BIT;
      }
    }
    return fill;
  }
}
