package dev.tandem.algorithm.auto.structure;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.function.ToLongFunction;
import org.apiguardian.api.API;

/** A constraint, or a part of one, as a function of some agents' values. */
@API(status = INTERNAL)
public final class Piece {
  /** What {@link #excess} gives for a tuple that breaks a hard constraint. */
  public static final long FORBIDDEN = Long.MAX_VALUE;

  final int[] variables;

  /** Pieces with the same identity are the same function. */
  final Object identity;

  private final ToLongFunction<int[]> score;
  private final CostProfile profile;
  private final boolean hard;
  private final boolean guide;

  /** Takes a function that gives a score, or {@link #FORBIDDEN}. */
  Piece(
      int[] variables,
      Object identity,
      ToLongFunction<int[]> score,
      CostProfile profile,
      boolean hard,
      boolean guide) {
    this.variables = variables;

    this.identity = identity;
    this.score = score;
    this.profile = profile;
    this.hard = hard;
    this.guide = guide;
  }

  /** How far a tuple's score is above the profile's least. */
  long excess(int[] tuple) {
    long its = score.applyAsLong(tuple);
    return its == FORBIDDEN ? its : its - profile.least();
  }

  public CostProfile profile() {
    return profile;
  }

  /** False only if it forbids nothing. */
  public boolean isHard() {
    return hard;
  }

  /** Whether it only repeats a part of another piece, and so adds nothing to a total. */
  public boolean isGuide() {
    return guide;
  }
}
