package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.auto.structure.CostProfile;
import dev.tandem.algorithm.auto.structure.JointTable;
import dev.tandem.algorithm.auto.structure.Piece;
import dev.tandem.algorithm.auto.structure.Structure;
import dev.tandem.local.LocalProblem;
import dev.tandem.problem.Scoring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What kind of component this is, from counts that are added up over its agents.
 *
 * @param links twice the number of pairs of neighbours, which is the messages of a sweep
 * @param values the sum of the domains' sizes
 * @param lookUps about what a replica's sweep computes
 * @param boundCells what a sweep of the bound scans
 * @param floor no feasible assignment has a lower score
 * @param infeasibleFloor no other assignment has a lower one
 * @param hard the number of hard constraints
 * @param ceiling a cost this far above its table's least is searched as a violation
 */
record Survey(
    long agents,
    long links,
    long values,
    long lookUps,
    long boundCells,
    long floor,
    long infeasibleFloor,
    long hard,
    long ceiling) {
  private static final int FIELDS = 8;
  private static final int SMALL = 32;

  /** A mean number of neighbours; a tree has 2. */
  private static final double THIN = 2.5;

  private static final long LOOKUPS_PER_MESSAGE = 300;

  /** Penalties stand for hard constraints if they are alike, and this far above all other costs. */
  private static final int ALIKE_OCTAVES = 3;

  private static final int APART_OCTAVES = 4;

  /** Whether an exact solve is so likely to fit that it should come before any search. */
  boolean isSmallOrThin() {
    return agents <= SMALL || (double) links <= THIN * (double) agents;
  }

  boolean hasViolations() {
    return hard > 0 || ceiling != Long.MAX_VALUE;
  }

  /** The work of a sweep's messages, in the units of {@link #lookUps}. */
  long messageWork() {
    return links * LOOKUPS_PER_MESSAGE;
  }

  /** An agent's part of the sums and of the maxima. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Part(long[] sums, long[] maxima) {}

  static Part partOf(Structure facts) {
    LocalProblem local = facts.local();
    Structure graded = facts.forSearch(0);
    List<Piece> owned =
        facts.scopes().stream()
            .filter(JointTable::isOwned)
            .flatMap(scope -> scope.pieces().stream())
            .toList();
    long[] sums = {
      1,
      local.degree(),
      local.size(),
      lookUps(graded),
      DualBound.cells(facts),
      owned.stream().mapToLong(piece -> piece.profile().floor()).sum(),
      owned.stream().mapToLong(piece -> Math.min(0, piece.profile().floor())).sum(),
      local.constraints().stream().filter(each -> each.function().bounds().hard()).count()
    };
    List<CostProfile> profiles = new ArrayList<>();
    graded
        .scopes()
        .forEach(scope -> scope.pieces().forEach(piece -> profiles.add(piece.profile())));
    graded.sums().stream()
        .filter(sum -> sum.score() < local.scoring().hardWeight())
        .forEach(sum -> profiles.add(CostProfile.of(0, sum.score())));
    long[] withOctaves = Arrays.copyOf(sums, FIELDS + Long.SIZE);
    long[] maxima = new long[2];
    for (CostProfile profile : profiles) {
      for (long bits = profile.octaves(); bits != 0; bits &= bits - 1) {
        withOctaves[FIELDS + Long.numberOfTrailingZeros(bits)] = 1;
      }
      maxima[0] = Math.max(maxima[0], profile.largestStep());
      maxima[1] = Math.max(maxima[1], Long.MAX_VALUE - profile.smallestStep());
    }
    return new Part(withOctaves, maxima);
  }

  private static long lookUps(Structure structure) {
    LocalProblem local = structure.local();
    long perValue = 4 + 2L * structure.sums().size();
    for (JointTable scope : structure.scopes()) {
      double cells =
          IntStream.range(0, scope.others())
              .mapToDouble(place -> local.neighborSize(scope.slot(place)))
              .reduce(local.size(), (a, b) -> a * b);
      // A table that is too large to keep is evaluated anew in nearly every sweep.
      perValue += cells <= 1 << 20 ? 0 : 20L * (scope.others() + 1);
    }
    return perValue * local.size()
        + structure.scopes().size() * (4 + local.size() / 8L)
        + (long) local.degree() * structure.sums().size() / 2;
  }

  static Survey of(long[] sums, long[] maxima, Scoring scoring) {
    long hard = sums[7];
    long smallest = Long.MAX_VALUE - maxima[1];
    // Where all costs are the same, as in colouring, they are simply violations.
    boolean uniform = hard == 0 && maxima[0] == smallest;
    long ceiling = uniform ? smallest : penaltyLevel(Arrays.copyOfRange(sums, FIELDS, sums.length));
    return new Survey(
        sums[0],
        sums[1],
        sums[2],
        sums[3],
        sums[4],
        sums[5],
        sums[6] + scoring.hardWeight(),
        hard,
        ceiling);
  }

  private static long penaltyLevel(long[] octaves) {
    BitSet used = new BitSet();
    IntStream.range(0, octaves.length).filter(octave -> octaves[octave] > 0).forEach(used::set);
    int lowestAlike = used.nextSetBit(Math.max(0, used.length() - ALIKE_OCTAVES));
    int highestOther = lowestAlike <= 0 ? -1 : used.previousSetBit(lowestAlike - 1);
    return highestOther >= 0 && lowestAlike - highestOther > APART_OCTAVES
        ? 1L << lowestAlike
        : Long.MAX_VALUE;
  }
}
