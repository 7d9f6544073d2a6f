package dev.tandem.algorithm.auto;

import dev.tandem.local.LocalProblem;
import dev.tandem.local.Preemption;
import dev.tandem.problem.Tabulation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;

/**
 * One agent's side of generalised arc consistency: it drops each value for which some hard
 * constraint allows no values of the others. No feasible assignment has a dropped value. The caller
 * carries the domains between neighbours.
 */
final class ArcConsistency {
  /** A table is passed over while it has more tuples left than this. */
  private static final double MOST_TUPLES = 1 << 17;

  private final Structure structure;
  private final List<JointTable> hardScopes;
  private final BitSet own = new BitSet();
  private final int[][] domains;
  private final BitSet changedSlots = new BitSet();
  private boolean revisedBefore;

  ArcConsistency(Structure structure) {
    LocalProblem local = structure.local();
    this.structure = structure;
    this.hardScopes = structure.scopes().stream().filter(JointTable::isHard).toList();
    this.domains = new int[local.degree()][];
    own.set(0, local.size());
    Arrays.setAll(domains, slot -> IntStream.range(0, local.neighborSize(slot)).toArray());
  }

  /** The values that are left. None are if nothing is feasible. Not to be changed. */
  BitSet domain() {
    return own;
  }

  /** The values that a neighbour has left, in rising order. Not to be changed. */
  int[] domainOf(int slot) {
    return domains[slot];
  }

  void hear(int slot, BitSet domain) {
    domains[slot] = domain.stream().toArray();
    changedSlots.set(slot);
  }

  /**
   * Looks again at the constraints whose other domains have changed; true if a value was dropped.
   */
  boolean revise() {
    int before = own.cardinality();
    for (JointTable scope : hardScopes) {
      if (!revisedBefore || scope.slots().anyMatch(changedSlots::get)) {
        revise(scope);
      }
    }
    structure.sums().stream().filter(BoundedSum::exact).forEach(this::revise);
    changedSlots.clear();
    revisedBefore = true;
    return own.cardinality() < before;
  }

  private void revise(JointTable scope) {
    int[] sizes = new int[scope.others()];
    Arrays.setAll(sizes, place -> domains[scope.slot(place)].length);
    double tuples = Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (tuples == 0 || tuples * own.cardinality() > MOST_TUPLES) {
      return;
    }
    Preemption.point();
    for (int value = own.nextSetBit(0); value >= 0; value = own.nextSetBit(value + 1)) {
      if (!hasSupport(scope, value, sizes)) {
        own.clear(value);
      }
    }
  }

  private boolean hasSupport(JointTable scope, int value, int[] sizes) {
    int[] indices = new int[sizes.length];
    int[] others = new int[sizes.length];
    do {
      for (int place = 0; place < others.length; place++) {
        others[place] = domains[scope.slot(place)][indices[place]];
      }
      if (!scope.forbids(value, others)) {
        return true;
      }
    } while (Tabulation.advance(indices, sizes));
    return false;
  }

  /** Judges by the least and the most that the others can add. */
  private void revise(BoundedSum sum) {
    long least = 0;
    long most = 0;
    for (int place = 0; place < sum.slots().length; place++) {
      long[] terms = sum.terms()[place];
      LongSummaryStatistics left =
          Arrays.stream(domains[sum.slots()[place]]).mapToLong(v -> terms[v]).summaryStatistics();
      if (left.getCount() == 0) {
        return;
      }
      least += left.getMin();
      most += left.getMax();
    }
    for (int value = own.nextSetBit(0); value >= 0; value = own.nextSetBit(value + 1)) {
      long term = sum.ownTerms()[value];
      if (least + term > sum.most() || most + term < sum.least()) {
        own.clear(value);
      }
    }
  }
}
