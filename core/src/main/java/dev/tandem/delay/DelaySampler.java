package dev.tandem.delay;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Randomness;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Decides when each message is due, in the simulator and on nodes alike. A delay or a loss is a
 * function of the seed, the link and the message's number on it, and for Poisson delay of the load.
 * For one thread, which must have all the variables of an owner.
 */
@API(status = INTERNAL)
public final class DelaySampler {
  private static final long[] NOT_KEPT = {};

  /** Odd, and far from any power of two, so that successive counters share no pattern. */
  private static final long STRIDE = 0x9E3779B97F4A7C15L;

  private final long seed;
  private final boolean fifo;
  private final DelayDraws draws = new DelayDraws();

  /** By {@link OwnerLink#key}. */
  private final Map<Long, ImpairedLink> shared = new TreeMap<>();

  /** With {@code fifo}, no message is due before an earlier one on the same link. */
  public DelaySampler(long seed, boolean fifo) {
    this.seed = seed;
    this.fifo = fifo;
  }

  /**
   * Opens the links from one agent.
   *
   * @param neighbors the agent in each slot
   * @param delays for each slot; null within an owner, where nothing waits or is counted
   * @param ownerLinks for each slot, and empty within an owner; or {@link OwnerLink#PLAIN}
   */
  public OutgoingLinks linksFrom(
      int agent,
      IntUnaryOperator neighbors,
      @Nullable Delay[] delays,
      List<Optional<OwnerLink>> ownerLinks) {
    @Nullable ImpairedLink[] impaired =
        ownerLinks.isEmpty() ? null : new ImpairedLink[delays.length];
    for (int slot = 0; impaired != null && slot < impaired.length; slot++) {
      impaired[slot] = ownerLinks.get(slot).map(this::stateOf).orElse(null);
    }
    return new OutgoingLinks(agent, neighbors, delays, impaired);
  }

  private ImpairedLink stateOf(OwnerLink link) {
    return shared.computeIfAbsent(
        link.key(),
        unused -> new ImpairedLink(link, Randomness.ownerLink(seed, link.from(), link.to())));
  }

  /** The links from one agent, by slot. */
  public final class OutgoingLinks {
    private final @Nullable Delay[] delays;

    /** Each link's seed, plus a stride for each message that it has carried. */
    private final long[] counters;

    private final long[] lastDue;
    private final @Nullable ImpairedLink @Nullable [] impaired;

    private OutgoingLinks(
        int agent,
        IntUnaryOperator neighbors,
        @Nullable Delay[] delays,
        @Nullable ImpairedLink @Nullable [] impaired) {
      this.delays = delays;
      this.impaired = impaired;
      this.counters = new long[delays.length];
      this.lastDue = fifo ? new long[delays.length] : NOT_KEPT;
      Arrays.setAll(counters, slot -> Randomness.link(seed, agent, neighbors.applyAsInt(slot)));
    }

    /** Whether the link leads to another owner. */
    public boolean isCounted(int slot) {
      return delays[slot] != null;
    }

    /** Whether messages must go through {@link #carry}, and not {@link #due}. */
    public boolean areImpaired() {
      return impaired != null;
    }

    public boolean dependsOnLoad(int slot) {
      return delays[slot] instanceof Delay.Poisson;
    }

    /**
     * The tick at which the link's next message may be delivered.
     *
     * @param inFlight the undelivered messages in the whole system, not counting this one
     */
    public long due(int slot, long sentAt, long inFlight) {
      return inOrder(
          slot, Math.addExact(sentAt, draws.draw(delays[slot], nextBits(slot), inFlight)));
    }

    /** What becomes of the next message on an impaired link to another owner. */
    public Transit carry(int slot, long sentAt, long inFlight, int bytes) {
      ImpairedLink link = requireNonNull(requireNonNull(impaired)[slot]);
      Transit transit =
          link.carry(sentAt, bytes, requireNonNull(delays[slot]), nextBits(slot), inFlight, draws);
      return transit.isDropped() ? transit : transit.arrive(inOrder(slot, transit.due()));
    }

    private long nextBits(int slot) {
      long bits = new SplittableRandom(counters[slot]).nextLong();
      counters[slot] += STRIDE;
      return bits;
    }

    private long inOrder(int slot, long due) {
      if (fifo) {
        lastDue[slot] = Math.max(due, lastDue[slot]);
        return lastDue[slot];
      }
      return due;
    }
  }
}
