package dev.tandem.algorithm.auto;

import java.util.function.ToLongFunction;

/**
 * A constraint, or a part of one, as a function of some agents' values.
 *
 * @param identity equal for pieces that are the same function
 * @param score gives a score, or {@link #FORBIDDEN}
 * @param isHard false only if it forbids nothing
 * @param isGuide whether it only repeats a part of another piece, and so adds nothing to a total
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Piece(
    int[] variables,
    Object identity,
    ToLongFunction<int[]> score,
    CostProfile profile,
    boolean isHard,
    boolean isGuide) {
  /** What {@link #excess} gives for a tuple that breaks a hard constraint. */
  static final long FORBIDDEN = Long.MAX_VALUE;

  /** How far a tuple's score is above the profile's least. */
  long excess(int[] tuple) {
    long its = score.applyAsLong(tuple);
    return its == FORBIDDEN ? its : its - profile.least();
  }
}
