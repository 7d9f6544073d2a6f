package dev.tandem.algorithm.auto;

import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.Membership;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Who an agent's neighbours are to it in a search. A group of tied variables takes one turn
 * together, in the order of its leader's colour and then its leader's id.
 */
final class Neighborhood {
  static final int NOBODY = -1;

  final LocalProblem local;

  /** This agent's value for each option, and each neighbour's by slot. */
  final int[] own;

  final int[][] options;

  /** The slot towards the group's leader. */
  final int parent;

  final int[] children;

  /** The slots of the neighbours outside the group. */
  final int[] outsiders;

  final int earlierCount;

  /** By slot: negative for an earlier turn, zero within the group, and positive for a later one. */
  private final int[] order;

  /** Takes this agent's membership, and each neighbour's by slot. */
  Neighborhood(LocalProblem local, Membership self, List<Membership> others) {
    Comparator<Membership> byTurn =
        Comparator.comparingInt(Membership::getLeaderColor).thenComparingInt(Membership::getLeader);
    int degree = local.degree();
    this.local = local;
    this.own = TiedGroup.options(self, local.size());
    this.options = new int[degree][];
    Arrays.setAll(options, slot -> TiedGroup.options(others.get(slot), local.neighborSize(slot)));
    this.order = others.stream().mapToInt(other -> byTurn.compare(other, self)).toArray();
    this.parent = self.getParent() == local.id() ? NOBODY : local.slotOf(self.getParent());
    this.children =
        IntStream.range(0, degree)
            .filter(slot -> others.get(slot).getParent() == local.id())
            .toArray();
    this.outsiders = IntStream.range(0, degree).filter(slot -> order[slot] != 0).toArray();
    this.earlierCount = (int) Arrays.stream(order).filter(place -> place < 0).count();
  }

  boolean isAlone() {
    return outsiders.length == local.degree();
  }

  boolean isEarlier(int slot) {
    return order[slot] < 0;
  }

  /** Whether a scope is a link within the group, and so a function of the option alone. */
  boolean isTied(JointTable scope) {
    return scope.others() == 1 && order[scope.slot(0)] == 0;
  }

  int[][] optionsIn(JointTable scope) {
    return scope.slots().mapToObj(slot -> options[slot]).toArray(int[][]::new);
  }
}
