package dev.tandem.toolkit.base;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Context;
import org.apiguardian.api.API;

/**
 * The rounds of an agent that cannot count on every message. A round ends when each neighbour has
 * been heard in it, or when the agent's patience runs out. Patience grows while messages that were
 * given up on still arrive, so that a slow link or a busy node is not flooded.
 *
 * <p>It takes over the agent's {@link Context#wakeAfter}.
 */
@API(status = INTERNAL)
public final class RoundPacer {
  private static final double MOST_GROWTH = 4096;
  private static final double DECAY = 0.9;

  private final Context<?> context;

  /** The latest round of each neighbour. */
  private final int[] heard;

  private int round;
  private int highestHeard;
  private int awaited;
  private int timers;
  private double growth = 1;
  private boolean heardAny;
  private boolean heardLate;
  private boolean finished;

  public RoundPacer(int degree, Context<?> context) {
    this.context = context;
    this.heard = new int[degree];
  }

  public int round() {
    return round;
  }

  /** Begins the next round, or a neighbour's if that is later. False if the limit forbids it. */
  public boolean beginRound() {
    round = Math.max(round + 1, highestHeard);
    finished = !context.beginRound(round);
    if (finished) {
      return false;
    }
    awaited = 0;
    for (int theirs : heard) {
      awaited += theirs < round ? 1 : 0;
    }
    if (heardAny) {
      growth = heardLate ? Math.min(MOST_GROWTH, 2 * growth) : Math.max(1, DECAY * growth);
    }
    heardAny = false;
    heardLate = false;
    timers++;
    context.wakeAfter((long) (growth * (double) context.patienceMicros()));
    return true;
  }

  public boolean hasHeardFrom(int slot) {
    return heard[slot] > 0;
  }

  /** Notes a neighbour's message for a round. False if a later one has overtaken it. */
  public boolean hear(int slot, int itsRound) {
    if (itsRound <= heard[slot]) {
      return false;
    }
    awaited -= heard[slot] < round && itsRound >= round ? 1 : 0;
    heard[slot] = itsRound;
    highestHeard = Math.max(highestHeard, itsRound);
    heardAny = true;
    heardLate |= itsRound < round - 1;
    return true;
  }

  /** Whether the round is over because every neighbour has been heard. */
  public boolean isComplete() {
    return !finished && awaited == 0;
  }

  /** Takes a wake, and returns whether it ends the round. Earlier rounds' timers do not. */
  public boolean timesOut() {
    return --timers == 0 && !finished;
  }

  public boolean isFinished() {
    return finished;
  }
}
