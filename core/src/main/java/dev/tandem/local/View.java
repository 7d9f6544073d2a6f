package dev.tandem.local;

import static org.apiguardian.api.API.Status.STABLE;

import dev.tandem.problem.CostFunction;
import java.util.Arrays;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * An agent's value, its neighbours' values as last heard (0 until then), and the local score of
 * each of its own values under them, kept up to date incrementally. For one thread.
 */
@API(status = STABLE)
public final class View {
  private static final int EVALUATIONS_PER_POINT = 256;

  private final LocalProblem local;
  private final int size;
  private final int[] neighborValues;
  private final long[] scores;

  /** During a pair search: the scores less what is shared with the partner. */
  private final long[] apart;

  private final RunningCost[] termCosts;
  private final long[][] termScores;
  private final boolean[] termIsStale;
  private boolean anyTermIsStale;
  private int value;
  private int evaluations;

  // The best of the latest pair search.
  private int pairValue;
  private int pairPartnerValue;

  public View(LocalProblem local, int value) {
    this.local = local;
    this.value = value;
    this.size = local.size();
    this.neighborValues = new int[local.degree()];
    this.scores = local.unary.clone();
    this.apart = new long[size];
    for (Matrix matrix : local.matrices) {
      if (matrix != null) {
        matrix.addRow(0, scores);
      }
    }
    int terms = local.terms.length;
    this.termCosts = new RunningCost[terms];
    this.termScores = new long[terms][size];
    this.termIsStale = new boolean[terms];
    for (int term = 0; term < terms; term++) {
      CostFunction function = local.terms[term].constraint().function();
      termCosts[term] = RunningCost.of(function, new int[function.arity()]);
      termIsStale[term] = true;
    }
    this.anyTermIsStale = terms > 0;
  }

  public int value() {
    return value;
  }

  public void setValue(int value) {
    this.value = value;
  }

  public int neighborValue(int slot) {
    return neighborValues[slot];
  }

  public void setNeighborValue(int slot, int newValue) {
    int oldValue = neighborValues[slot];
    if (newValue == oldValue) {
      return;
    }
    if (newValue < 0 || newValue >= local.neighborSize(slot)) {
      throw new IllegalArgumentException(
          "agent " + local.neighbor(slot) + " has no value number " + newValue);
    }
    neighborValues[slot] = newValue;
    Matrix matrix = local.matrices[slot];
    if (matrix != null) {
      matrix.replaceRow(oldValue, newValue, scores);
    }
    for (int term : local.termsOfSlot[slot]) {
      termCosts[term].set(local.terms[term].positionOf(local.neighbor(slot)), newValue);
      termIsStale[term] = true;
      anyTermIsStale = true;
    }
  }

  /** The local score of each value. The array is this view's own: read it and let it go. */
  public long[] scores() {
    for (int term = 0; anyTermIsStale && term < termIsStale.length; term++) {
      if (termIsStale[term]) {
        termIsStale[term] = false;
        for (int x = 0; x < size; x++) {
          long score = termScore(term, x);
          scores[x] += score - termScores[term][x];
          termScores[term][x] = score;
        }
      }
    }
    anyTermIsStale = false;
    return scores;
  }

  private long termScore(int term, int ownValue) {
    if (++evaluations % EVALUATIONS_PER_POINT == 0) {
      Preemption.point();
    }
    RunningCost running = termCosts[term];
    running.set(local.terms[term].ownPosition(), ownValue);
    return local.scoring().score(running.function(), running.cost());
  }

  /** The first value with the lowest score; the current one unless another is strictly better. */
  public int bestValue() {
    long[] current = scores();
    int best = value;
    long least = current[value];
    for (int x = 0; x < size; x++) {
      if (current[x] < least) {
        least = current[x];
        best = x;
      }
    }
    return best;
  }

  /** By how much the total score falls if this agent alone takes a value. */
  public long gain(int newValue) {
    long[] current = scores();
    return current[value] - current[newValue];
  }

  /**
   * The best joint move with a neighbour. Constraints that the two share count once.
   *
   * @param theirs the neighbour's {@link #scores}, from a view that agrees with this one
   */
  public PairMove bestMoveWith(int slot, long[] theirs) {
    // Short enough to be inlined, so that the result needs no memory.
    long gain = searchPair(slot, theirs);
    return new PairMove(pairValue, pairPartnerValue, gain);
  }

  private long searchPair(int slot, long[] theirs) {
    int theirValue = neighborValues[slot];
    long[] current = scores();
    Matrix matrix = local.matrices[slot];
    int[] shared = local.termsOfSlot[slot];
    Matrix tabulated = shared.length == 0 ? matrix : null;
    long leastApart = Long.MAX_VALUE;
    for (int x = 0; x < size; x++) {
      apart[x] = current[x] - sharedScore(tabulated, slot, x, theirValue);
      leastApart = Math.min(leastApart, apart[x]);
    }
    if (matrix == null && PairGrid.isLarge(size, theirs.length) && fitAGrid(shared)) {
      return searchGrid(slot, theirs);
    }
    long leastShared = leastShared(matrix, shared);
    long before = apart[value] + theirs[theirValue];
    long best = before;
    pairValue = value;
    pairPartnerValue = theirValue;
    for (int y = 0; y < local.neighborSize(slot); y++) {
      long theirApart = theirs[y] - sharedScore(tabulated, slot, value, y);
      if (theirApart + leastApart + leastShared < best) {
        long bound = best - theirApart;
        best =
            theirApart
                + (tabulated != null
                    ? searchRow(tabulated, y, bound)
                    : searchTerms(slot, y, bound, leastShared));
      }
    }
    return before - best;
  }

  private boolean fitAGrid(int[] terms) {
    return Arrays.stream(terms)
        .allMatch(term -> GridPart.canRead(local.terms[term].constraint().function()));
  }

  private long searchGrid(int slot, long[] theirs) {
    PairGrid grid =
        new PairGrid(
            local.scoring(),
            Arrays.stream(local.termsOfSlot[slot])
                .mapToObj(term -> local.terms[term].constraint())
                .toList(),
            local.id(),
            local.neighbor(slot),
            other -> neighborValues[local.slotOf(other)]);
    long[] theirsApart = new long[theirs.length];
    Arrays.setAll(theirsApart, y -> theirs[y] - sharedScore(null, slot, value, y));
    PairMove move = grid.bestMove(apart, theirsApart, value, neighborValues[slot]);
    pairValue = move.value();
    pairPartnerValue = move.partnerValue();
    return move.gain();
  }

  /**
   * Notes the first value that does best beside y, if it beats the bound; returns the new bound.
   */
  private long searchRow(Matrix matrix, int y, long bound) {
    long[] block = matrix.block(y);
    int start = matrix.start(y);
    long least = bound;
    for (int x = 0; x < size; x++) {
      if (apart[x] + block[start + x] < least) {
        least = apart[x] + block[start + x];
        pairValue = x;
        pairPartnerValue = y;
      }
    }
    return least;
  }

  /** As {@link #searchRow}, evaluating constraints only where they could matter. */
  private long searchTerms(int slot, int y, long bound, long leastShared) {
    if (size >= EVALUATIONS_PER_POINT) {
      Preemption.point();
    }
    long least = bound;
    for (int x = 0; x < size; x++) {
      long score =
          apart[x] + leastShared < least ? apart[x] + sharedScore(null, slot, x, y) : least;
      if (score < least) {
        least = score;
        pairValue = x;
        pairPartnerValue = y;
      }
    }
    return least;
  }

  /** The score of the constraints shared with a neighbour, if this agent took x and it took y. */
  private long sharedScore(@Nullable Matrix tabulated, int slot, int x, int y) {
    if (tabulated != null) {
      return tabulated.get(y, x);
    }
    Matrix matrix = local.matrices[slot];
    long score = matrix == null ? 0 : matrix.get(y, x);
    for (int term : local.termsOfSlot[slot]) {
      int position = local.terms[term].positionOf(local.neighbor(slot));
      termCosts[term].set(position, y);
      score += termScore(term, x);
      termCosts[term].set(position, neighborValues[slot]);
    }
    return score;
  }

  private long leastShared(@Nullable Matrix matrix, int[] shared) {
    long least = matrix == null ? 0 : matrix.min;
    for (int index : shared) {
      least += termCosts[index].leastScore(local.scoring());
    }
    return least;
  }
}
