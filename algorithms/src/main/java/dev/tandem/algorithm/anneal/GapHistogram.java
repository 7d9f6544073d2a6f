package dev.tandem.algorithm.anneal;

import dev.tandem.problem.Scoring;
import java.util.Arrays;

/**
 * Histograms of how far agents are from their next best values, after a greedy descent. They tell
 * the root which temperatures matter. Bins are a quarter of an octave wide, and the kinds are
 * interleaved so that one short list holds them all.
 */
final class GapHistogram {
  enum Kind {
    /** The least extra cost of another value. */
    COST,
    /** The fewest extra violations of another value. */
    VIOLATIONS,
    /** The most cost that another value saves for each hard constraint that it breaks. */
    TEMPTATION
  }

  private static final int KINDS = Kind.values().length;

  private long[] counts;

  GapHistogram(long[] counts) {
    this.counts = counts;
  }

  long[] counts() {
    return counts;
  }

  /** Adds the gaps in one agent's local scores. */
  void measure(long[] scores, Scoring scoring) {
    long best = scores[Population.best(scores, 0)];
    long fewest = Population.violations(best, scoring);
    long cost = Long.MAX_VALUE;
    long violations = Long.MAX_VALUE;
    long temptation = 0;
    for (long score : scores) {
      long more = Population.violations(score, scoring) - fewest;
      long dearer = score - best - more * scoring.hardWeight();
      if (more > 0) {
        violations = Math.min(violations, more);
        temptation = Math.max(temptation, -dearer / more);
      } else if (dearer > 0) {
        cost = Math.min(cost, dearer);
      }
    }
    add(Kind.COST, cost == Long.MAX_VALUE ? temptation : cost);
    add(Kind.VIOLATIONS, violations == Long.MAX_VALUE ? 0 : violations);
    add(Kind.TEMPTATION, temptation);
  }

  private void add(Kind kind, long gap) {
    if (gap > 0) {
      int shift = Math.max(0, Long.SIZE - 3 - Long.numberOfLeadingZeros(gap));
      int index = (int) (4L * shift + (gap >> shift)) * KINDS + offset(kind);
      if (index >= counts.length) {
        counts = Arrays.copyOf(counts, index + 1);
      }
      counts[index]++;
    }
  }

  @SuppressWarnings("EnumOrdinal") // Both ends run this class.
  private static int offset(Kind kind) {
    return kind.ordinal();
  }

  /** The gap that a share of those of a kind do not exceed; 1 if there are none. */
  double quantile(Kind kind, double share) {
    long total = 0;
    for (int index = offset(kind); index < counts.length; index += KINDS) {
      total += counts[index];
    }
    long seen = 0;
    for (int index = offset(kind); index < counts.length; index += KINDS) {
      seen += counts[index];
      if (seen > 0 && seen >= share * total) {
        int bin = index / KINDS;
        return bin < 8 ? bin : Math.scalb(4.5 + bin % 4, bin / 4 - 1);
      }
    }
    return 1;
  }
}
