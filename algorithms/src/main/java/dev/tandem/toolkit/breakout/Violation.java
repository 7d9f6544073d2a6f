package dev.tandem.toolkit.breakout;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** Decides which constraints a stuck agent penalises. */
@API(status = INTERNAL)
public interface Violation {
  /** From 0 to 1. The score is above the range if the current tuple is forbidden. */
  double chance(long score, ScoreRange range);
}
