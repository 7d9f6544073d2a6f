package dev.tandem.algorithm.auto;

import dev.tandem.local.LocalProblem;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;

/**
 * What kind of component this is: an agent's report, or the total of them all.
 *
 * @param links twice the number of pairs of neighbours, which is the messages of a sweep
 * @param values the sum of the domains' sizes
 * @param lookUps about what a replica's sweep computes
 * @param boundCells what a sweep of the bound scans
 * @param floor no feasible assignment has a lower score
 * @param negativeFloor the part of that which is below zero
 * @param hard the number of hard constraints
 * @param ties the agents that a large penalty ties one to one to a neighbour
 * @param octaves a bit for each power of two at which some cost lies above its table's least
 */
record Survey(
    long agents,
    long links,
    long values,
    long lookUps,
    long boundCells,
    long floor,
    long negativeFloor,
    long hard,
    long octaves,
    long ties,
    long largestStep,
    long smallestStep) {
  private static final int SMALL = 32;
  private static final int OCTAVES = Long.SIZE - 1;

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

  /** The domains' product is largest when they are all of one size. */
  double mostAssignments() {
    return StrictMath.pow((double) values / (double) agents, (double) agents);
  }

  /** The least penalty that ties two variables as a hard constraint does; 0 if none does. */
  long tiePenalty() {
    return ties == 0 ? 0 : PenaltyTies.leastPenaltyBeside(smallestStep);
  }

  boolean hasViolations() {
    return hard > 0 || ceiling() != Long.MAX_VALUE;
  }

  /** The work of a sweep's messages, in the units of {@link #lookUps}. */
  long messageWork() {
    return links * LOOKUPS_PER_MESSAGE;
  }

  static Survey of(Structure facts) {
    LocalProblem local = facts.local();
    Structure graded = facts.forSearch(0);
    List<Piece> owned =
        facts.scopes().stream()
            .filter(JointTable::isOwned)
            .flatMap(scope -> scope.pieces().stream())
            .toList();
    List<CostProfile> profiles = new ArrayList<>();
    graded
        .scopes()
        .forEach(scope -> scope.pieces().forEach(piece -> profiles.add(piece.profile())));
    graded.sums().stream()
        .filter(sum -> sum.score() < local.scoring().hardWeight())
        .forEach(sum -> profiles.add(CostProfile.of(0, sum.score())));
    return new Survey(
        1,
        local.degree(),
        local.size(),
        lookUps(graded),
        DualBound.cells(facts),
        owned.stream().mapToLong(piece -> piece.profile().floor()).sum(),
        owned.stream().mapToLong(piece -> Math.min(0, piece.profile().floor())).sum(),
        local.constraints().stream().filter(each -> each.function().bounds().hard()).count(),
        profiles.stream().mapToLong(CostProfile::octaves).reduce(0, (a, b) -> a | b),
        PenaltyTies.hasAny(facts) ? 1 : 0,
        profiles.stream().mapToLong(CostProfile::largestStep).reduce(0, Math::max),
        profiles.stream().mapToLong(CostProfile::smallestStep).reduce(Long.MAX_VALUE, Math::min));
  }

  private static long lookUps(Structure structure) {
    LocalProblem local = structure.local();
    long perValue = 4 + 2L * structure.sums().size();
    for (JointTable scope : structure.scopes()) {

      // A table that is too large to keep is evaluated anew in nearly every sweep.
      perValue += scope.cells() <= 1 << 20 ? 0 : 20L * (scope.others() + 1);
    }
    return perValue * local.size()
        + structure.scopes().size() * (4 + local.size() / 8L)
        + (long) local.degree() * structure.sums().size() / 2;
  }

  PollReport encode() {
    LongStream counts =
        LongStream.of(agents, links, values, lookUps, boundCells, floor, negativeFloor, hard);
    LongStream bits = LongStream.range(0, OCTAVES).map(octave -> octaves >>> octave & 1);
    return new PollReport(
        LongStream.concat(LongStream.concat(counts, bits), LongStream.of(ties)).toArray(),
        new long[] {largestStep, PollReport.reversed(smallestStep)});
  }

  static Survey decode(PollReport report) {
    LongBuffer sums = LongBuffer.wrap(report.sums());
    LongBuffer maxima = LongBuffer.wrap(report.maxima());
    return new Survey(
        sums.get(),
        sums.get(),
        sums.get(),
        sums.get(),
        sums.get(),
        sums.get(),
        sums.get(),
        sums.get(),
        bitsOf(sums),
        sums.get(),
        maxima.get(),
        PollReport.reversed(maxima.get()));
  }

  private static long bitsOf(LongBuffer counts) {
    long bits = 0;
    for (int octave = 0; octave < OCTAVES; octave++) {
      bits |= counts.get() > 0 ? 1L << octave : 0;
    }
    return bits;
  }

  /** The ceiling once ties are merged. If the costs below theirs are alike, all are violations. */
  long ceilingBeside(long tiePenalty) {
    long lesser = octaves & (Long.highestOneBit(tiePenalty) - 1);
    return hard == 0 && Long.bitCount(lesser) == 1 ? smallestStep : ceiling();
  }

  /** A cost this far above its table's least is searched as a violation. */
  long ceiling() {
    // Where all costs are the same, as in colouring, they are simply violations.
    if (hard == 0 && largestStep == smallestStep) {
      return smallestStep;
    }
    BitSet used = BitSet.valueOf(new long[] {octaves});
    int lowestAlike = used.nextSetBit(Math.max(0, used.length() - ALIKE_OCTAVES));
    int highestOther = lowestAlike <= 0 ? -1 : used.previousSetBit(lowestAlike - 1);
    return highestOther >= 0 && lowestAlike - highestOther > APART_OCTAVES
        ? 1L << lowestAlike
        : Long.MAX_VALUE;
  }
}
