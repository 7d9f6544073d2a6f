package dev.tandem.algorithm.auto.shop;

import static dev.tandem.algorithm.auto.shop.Times.HEAD;
import static dev.tandem.algorithm.auto.shop.Times.NONE;
import static dev.tandem.algorithm.auto.shop.Times.TAIL;

import dev.tandem.proto.v1.ShopBrief;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** A machine's order, at its keeper, which passes heads down it and tails up it. */
final class KeptMachine {
  /** A task on this machine. Its arrays are by side. */
  static final class Seat {
    final int index;
    final int slot;
    final int port;
    final long duration;
    final long[] times = new long[2];

    /** Its head and tail if it had this machine to itself. */
    final long[] otherwise = new long[2];

    /** The greatest head of its other predecessors, and the greatest tail of its successors. */
    final long[] sources = new long[2];

    Seat(int index, int slot, ShopBrief.Seat given) {
      this.index = index;
      this.slot = slot;
      this.port = given.getPort();
      this.duration = given.getDuration();
    }

    long lateness() {
      return times[HEAD] + times[TAIL];
    }
  }

  final Seat[] order;
  private final Seat[] seats;
  private final Seat[] saved;
  private final Times out;

  // By side: the position whose time is awaited, and what this machine gives it.
  private final int[] cursors = new int[2];
  private final long[] reaches = new long[2];

  private boolean ordered;
  private int awaited;

  KeptMachine(ShopBrief.Machine given, Times out) {
    this.out = out;
    this.seats =
        IntStream.range(0, given.getSeatsCount())
            .mapToObj(i -> new Seat(i, out.slotOf(given.getSeats(i).getAgent()), given.getSeats(i)))
            .toArray(Seat[]::new);
    this.order = seats.clone();
    this.saved = seats.clone();
  }

  void save() {
    System.arraycopy(order, 0, saved, 0, order.length);
  }

  void restore() {
    System.arraycopy(saved, 0, order, 0, order.length);
  }

  /** Ties keep the seats' own order, which agrees with the precedences on every machine. */
  void sortBy(ToLongFunction<Seat> key) {
    Arrays.sort(order, Comparator.comparingLong(key).thenComparingInt(seat -> seat.index));
  }

  /** Awaits so many times for each task, and adds nothing to them. */
  void collect(int sides) {
    ordered = false;
    awaited = sides * order.length;
  }

  /** Begins to find anew each head or tail that is at least {@code from}. */
  void refresh(int side, long from) {
    ordered = true;
    int stale = 0;
    for (Seat seat : order) {
      stale += seat.times[side] >= from ? 1 : 0;
    }
    awaited += stale;
    advance(side, side == HEAD ? order.length - stale : stale - 1);
  }

  /** Tells the owner of the task at a position what its neighbour on this machine leaves it. */
  private void advance(int side, int position) {
    if (position < 0 || position >= order.length) {
      return;
    }
    Seat seat = order[position];
    int behind = side == HEAD ? position - 1 : position + 1;
    long source = NONE;
    reaches[side] = NONE;
    if (behind >= 0 && behind < order.length) {
      source = order[behind].times[side];
      reaches[side] = source + order[Math.min(position, behind)].duration;
    }
    cursors[side] = position;
    out.post(seat.slot, seat.port, false, side, source, reaches[side]);
  }

  void hear(int index, int side, long source, long reach) {
    Seat seat = seats[index];
    seat.sources[side] = source;
    seat.otherwise[side] = reach;
    seat.times[side] = ordered ? Math.max(reach, reaches[side]) : reach;
    awaited--;
    if (ordered) {
      advance(side, cursors[side] + (side == HEAD ? 1 : -1));
    }
  }

  boolean isComplete() {
    return awaited == 0;
  }

  long load() {
    return Arrays.stream(order).mapToLong(seat -> seat.duration).sum();
  }

  /** Whether two tasks overlap, once they are sorted by their heads. */
  boolean overlaps() {
    return IntStream.range(1, order.length)
        .anyMatch(i -> order[i].times[HEAD] < order[i - 1].times[HEAD] + order[i - 1].duration);
  }

  /**
   * A bound on the lateness, once tasks are sorted by their heads: any set of them takes its least
   * head, its load, and the least that must follow one of them.
   */
  long bound() {
    long bound = NONE;
    for (Seat last : order) {
      long after = last.times[TAIL] - last.duration;
      long load = 0;
      for (int i = order.length - 1; i >= 0; i--) {
        if (order[i].times[TAIL] - order[i].duration >= after) {
          load += order[i].duration;
          bound = Math.max(bound, order[i].times[HEAD] + load + after);
        }
      }
    }
    return bound;
  }
}
