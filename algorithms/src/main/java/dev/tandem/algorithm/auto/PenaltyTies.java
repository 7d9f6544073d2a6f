package dev.tandem.algorithm.auto;

import dev.tandem.local.Preemption;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the links that charge a large penalty unless two variables' values match one to one. It is
 * large if it is far above the finest costs, and above all the agent's lesser costs together.
 */
final class PenaltyTies {
  static final int NO_PARTNER = -1;

  private static final int TIMES_FINEST = 16;

  /** Costs within this factor of the penalty are penalties too. */
  private static final int ALIKE = 4;

  // Among many random tables, some favour one value in each row by chance. So the other pairs must
  // all cost the penalty, within a tenth, or else it must be larger still and the matches free.

  private static final int FLAT_WITHIN = 10;
  private static final int LARGER_STILL = 6;

  /** With two values, every link that prefers anything would be a tie. */
  private static final int LEAST_VALUES = 3;

  private static final int MOST_CELLS = 1 << 20;

  /**
   * A link that ties.
   *
   * @param partners this agent's value for each of the neighbour's, or {@link #NO_PARTNER}
   * @param penalty the least that any other pair of values costs
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Tie(int[] partners, long penalty) {}

  private PenaltyTies() {}

  static long leastPenaltyBeside(long finestCost) {
    return Math.min(finestCost, Long.MAX_VALUE / TIMES_FINEST) * TIMES_FINEST;
  }

  /** Judges by this agent's own finest cost. */
  static boolean hasAny(Structure facts) {
    long finest =
        profiles(facts).stream()
            .mapToLong(CostProfile::smallestStep)
            .reduce(Long.MAX_VALUE, Math::min);
    return !of(facts, leastPenaltyBeside(finest)).isEmpty();
  }

  /** By slot. An agent has none unless all its constraints are binary. */
  static Map<Integer, Tie> of(Structure facts, long leastPenalty) {
    Map<Integer, Tie> ties = new HashMap<>();
    if (leastPenalty == 0 || !facts.isBinary()) {
      return ties;
    }
    for (JointTable scope : facts.scopes()) {
      if (scope.others() == 1 && scope.cells() <= MOST_CELLS && mayCharge(scope, leastPenalty)) {
        read(facts, scope, leastPenalty)
            .filter(tie -> tie.penalty > lesserCosts(facts, tie.penalty))
            .ifPresent(tie -> ties.put(scope.slot(0), tie));
      }
    }
    return ties.isEmpty() || facts.forSearch(0).isBinary() ? ties : Map.of();
  }

  private static boolean mayCharge(JointTable scope, long penalty) {
    return scope.pieces().stream().anyMatch(piece -> piece.profile().largestStep() >= penalty);
  }

  private static List<CostProfile> profiles(Structure facts) {
    return facts.scopes().stream()
        .flatMap(scope -> scope.pieces().stream())
        .map(Piece::profile)
        .toList();
  }

  private static long lesserCosts(Structure facts, long penalty) {
    return profiles(facts).stream()
        .mapToLong(CostProfile::largestStep)
        .filter(step -> step < penalty / ALIKE)
        .sum();
  }

  private static Optional<Tie> read(Structure facts, JointTable link, long leastPenalty) {
    int[] partners = new int[facts.local().neighborSize(link.slot(0))];
    long[] lowest = new long[partners.length];
    Arrays.fill(lowest, Piece.FORBIDDEN);
    long penalty = Piece.FORBIDDEN;
    long highest = 0;
    for (int[] theirs = {0}; theirs[0] < partners.length; theirs[0]++) {
      Preemption.point();
      int y = theirs[0];
      for (int own = 0; own < facts.local().size(); own++) {
        long cost = cost(link, own, theirs);
        penalty = Math.min(penalty, Math.max(cost, lowest[y]));
        highest = cost == Piece.FORBIDDEN ? highest : Math.max(highest, cost);
        if (cost < lowest[y]) {
          lowest[y] = cost;
          partners[y] = own;
        }
      }
      if (penalty < leastPenalty) {
        return Optional.empty();
      }
    }
    boolean flat = highest - penalty <= penalty / FLAT_WITHIN;
    if (!flat && penalty / LARGER_STILL < leastPenalty) {
      return Optional.empty();
    }
    BitSet taken = new BitSet();
    for (int y = 0; y < partners.length; y++) {
      if (lowest[y] >= penalty) {
        partners[y] = NO_PARTNER;
      } else if (taken.get(partners[y]) || lowest[y] > (flat ? penalty / ALIKE : 0)) {
        return Optional.empty();
      } else {
        taken.set(partners[y]);
      }
    }
    return penalty == Piece.FORBIDDEN || taken.cardinality() < LEAST_VALUES
        ? Optional.empty()
        : Optional.of(new Tie(partners, penalty));
  }

  private static long cost(JointTable link, int own, int[] theirs) {
    long sum = 0;
    for (int piece = 0; piece < link.pieces().size(); piece++) {
      long excess = link.excess(piece, own, theirs);
      if (excess == Piece.FORBIDDEN) {
        return excess;
      }
      sum += excess;
    }
    return sum;
  }
}
