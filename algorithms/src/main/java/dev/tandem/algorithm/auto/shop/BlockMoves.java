package dev.tandem.algorithm.auto.shop;

import static dev.tandem.algorithm.auto.shop.Times.HEAD;
import static dev.tandem.algorithm.auto.shop.Times.NONE;
import static dev.tandem.algorithm.auto.shop.Times.TAIL;

import dev.tandem.algorithm.auto.shop.KeptMachine.Seat;
import dev.tandem.proto.v1.ShopOffer;
import dev.tandem.proto.v1.ShopOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * The moves on one machine, with its tabu list. A block is a stretch of critical tasks with no gap.
 * A move takes a task to an end of its block, or from an end into it.
 */
final class BlockMoves {
  /** For how many steps, at least, two tasks that changed places may not change back. */
  private static final int TENURE = 8;

  /** Estimates get noise of up to this share of the machine's mean duration. */
  private static final double NOISE = 0.2;

  private final Seat[] order;
  private final SplittableRandom random;

  /** For two seats, the step until which the first may not be put before the second. */
  private final int[][] tabuUntil;

  private final long[] heads;
  private final long noise;

  // The search for an offer, and the best move so far.
  private int step;
  private ShopOrder terms = ShopOrder.getDefaultInstance();
  private int bestFrom;
  private int bestTo;
  private long bestEstimate;
  private boolean bestIsTabu;
  private int bestLot;

  BlockMoves(Seat[] order, SplittableRandom random) {
    this.order = order;
    this.random = random;
    this.tabuUntil = new int[order.length][order.length];
    this.heads = new long[order.length];
    this.noise =
        (long) (NOISE * Arrays.stream(order).mapToLong(seat -> seat.duration).average().orElse(0));
  }

  void forget() {
    for (int[] row : tabuUntil) {
      Arrays.fill(row, 0);
    }
  }

  /** The best move among this machine's latest tasks, which need not be the shop's latest. */
  Optional<ShopOffer.Builder> offer(int itsStep, ShopOrder itsTerms) {
    step = itsStep;
    terms = itsTerms;
    bestFrom = -1;
    long lateness = NONE;
    for (Seat seat : order) {
      lateness = Math.max(lateness, seat.lateness());
    }
    int first = 0;
    while (first < order.length) {
      int last = first;
      while (last + 1 < order.length
          && order[last].lateness() == lateness
          && order[last + 1].lateness() == lateness
          && order[last + 1].times[HEAD] == order[last].times[HEAD] + order[last].duration) {
        last++;
      }
      considerBlock(first, last);
      first = last + 1;
    }
    return bestFrom < 0
        ? Optional.empty()
        : Optional.of(
            ShopOffer.newBuilder()
                .setLateness(lateness)
                .setEstimate(bestEstimate)
                .setTabu(bestIsTabu)
                .setLot(bestLot)
                .setHeadsFrom(order[Math.min(bestFrom, bestTo)].times[HEAD])
                .setTailsFrom(order[Math.max(bestFrom, bestTo)].times[TAIL]));
  }

  /** Even moves that cannot gain are tried, since the search is otherwise forced into bad ones. */
  private void considerBlock(int first, int last) {
    for (int i = first; i < last; i++) {
      considerBothWays(first, i + 1);
      if (i > first) {
        considerBothWays(i, last);
      }
    }
  }

  /**
   * Heads rise along every path, and tails fall. So a task may pass others if none of its own
   * successors has a tail as long as theirs, or none of its predecessors a head as late.
   */
  private void considerBothWays(int low, int high) {
    boolean forward = order[low].sources[TAIL] < order[high].times[TAIL];
    if (forward) {
      consider(low, high);
    }
    if (!(forward && high == low + 1) && order[high].sources[HEAD] < order[low].times[HEAD]) {
      consider(high, low);
    }
  }

  private void consider(int from, int to) {
    long estimate = terms.getKick() ? 0 : estimate(from, to);
    boolean tabu = !terms.getKick() && estimate >= terms.getAspiration() && isTabu(from, to);
    // If every move is tabu, one is drawn at random.
    estimate = tabu || terms.getKick() ? 0 : estimate + random.nextLong(noise + 1);
    int lot = random.nextInt(1 << 14);
    if (bestFrom < 0
        || (tabu != bestIsTabu
            ? bestIsTabu
            : estimate != bestEstimate ? estimate < bestEstimate : lot < bestLot)) {
      bestFrom = from;
      bestTo = to;
      bestEstimate = estimate;
      bestIsTabu = tabu;
      bestLot = lot;
    }
  }

  private boolean isTabu(int from, int to) {
    int moved = order[from].index;
    for (int i = Math.min(from + 1, to); i <= Math.max(from - 1, to); i++) {
      int passed = order[i].index;
      if ((from < to ? tabuUntil[passed][moved] : tabuUntil[moved][passed]) > step) {
        return true;
      }
    }
    return false;
  }

  /** The longest path through the tasks that change places, if no other time changed. */
  private long estimate(int from, int to) {
    int low = Math.min(from, to);
    int high = Math.max(from, to);
    long free = low == 0 ? NONE : order[low - 1].times[HEAD] + order[low - 1].duration;
    for (int i = low; i <= high; i++) {
      Seat seat = afterMove(from, to, i);
      heads[i] = Math.max(free, seat.otherwise[HEAD]);
      free = heads[i] + seat.duration;
    }
    long tail = high + 1 == order.length ? NONE : order[high + 1].times[TAIL];
    long longest = NONE;
    for (int i = high; i >= low; i--) {
      Seat seat = afterMove(from, to, i);
      tail = Math.max(tail + seat.duration, seat.otherwise[TAIL]);
      longest = Math.max(longest, heads[i] + tail);
    }
    return longest;
  }

  private Seat afterMove(int from, int to, int position) {
    return order[position == to ? from : from < to ? position + 1 : position - 1];
  }

  /** Makes the move that was last offered. */
  void makeOffered() {
    Seat moved = order[bestFrom];
    int until = step + TENURE + random.nextInt(TENURE + 1);
    int direction = bestFrom < bestTo ? 1 : -1;
    for (int i = bestFrom; i != bestTo; i += direction) {
      order[i] = order[i + direction];
      if (direction > 0) {
        tabuUntil[moved.index][order[i].index] = until;
      } else {
        tabuUntil[order[i].index][moved.index] = until;
      }
    }
    order[bestTo] = moved;
  }
}
