package dev.tandem.algorithm.auto.shop;

import dev.tandem.algorithm.Context;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.AutoMessage;
import dev.tandem.proto.v1.ShopMessage;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The heads and tails that a planner has yet to hand on. A task's head is its earliest start, and
 * its tail is minus its latest, so both are longest paths and their sum is its lateness. Those for
 * one neighbour go in one message, and those for the planner itself go in none.
 */
final class Times {
  static final int HEAD = 0;
  static final int TAIL = 1;

  /** Less than any time, even with durations added. */
  static final long NONE = Long.MIN_VALUE / 8;

  interface Receiver {
    /**
     * Takes a time.
     *
     * @param source the head or tail of the task that it comes from
     * @param reach the head or tail that this gives the port's task
     */
    void hear(int port, int side, long source, long reach);
  }

  private final LocalProblem local;
  private final ShopMessage.@Nullable Builder[] batches;
  private final int[] slots;
  private int batched;
  private long[] own = new long[48];
  private int owned;

  Times(LocalProblem local) {
    this.local = local;
    this.batches = new ShopMessage.Builder[local.degree()];
    this.slots = new int[local.degree()];
  }

  /** Negative for the planner itself. */
  int slotOf(int agent) {
    return local.slotOf(agent);
  }

  void post(int slot, int port, boolean toSeat, int side, long source, long reach) {
    long address = 4L * port + (toSeat ? 2 : 0) + side;
    if (slot < 0) {
      own = owned < own.length ? own : Arrays.copyOf(own, 2 * owned);
      own[owned++] = address;
      own[owned++] = source;
      own[owned++] = reach;
      return;
    }
    ShopMessage.Builder batch = batches[slot];
    if (batch == null) {
      batch = ShopMessage.newBuilder();
      batches[slot] = batch;
      slots[batched++] = slot;
    }
    batch.addTimes(address).addTimes(source).addTimes(reach);
  }

  static void deliver(ShopMessage message, Receiver links, Receiver seats) {
    for (int i = 0; i < message.getTimesCount(); i += 3) {
      deliver(message.getTimes(i), message.getTimes(i + 1), message.getTimes(i + 2), links, seats);
    }
  }

  private static void deliver(
      long address, long source, long reach, Receiver links, Receiver seats) {
    ((address & 2) == 0 ? links : seats)
        .hear((int) (address / 4), (int) address & 1, source, reach);
  }

  /** Delivers the planner's own times, and all that follow from them, and then sends the rest. */
  void flush(int step, Receiver links, Receiver seats, Context<AutoMessage> context) {
    while (owned > 0) {
      owned -= 3;
      deliver(own[owned], own[owned + 1], own[owned + 2], links, seats);
    }
    for (int i = 0; i < batched; i++) {
      ShopMessage.Builder batch = Objects.requireNonNull(batches[slots[i]]);
      batches[slots[i]] = null;
      context.send(slots[i], AutoMessage.newBuilder().setShop(batch.setStep(step)).build());
    }
    batched = 0;
  }
}
