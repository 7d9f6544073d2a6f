package dev.tandem.toolkit.breakout;

import java.util.BitSet;

/** Which tuples of a constraint are penalised, when a stuck agent picks it. */
enum PenaltyScope {
  /** The current one. */
  CELL,
  /** Those in which the agent has its current value. */
  ROW,
  /** Those in which all the other agents have their current values. */
  COLUMN,
  /** All. */
  TABLE;

  /** Whether the value at a position has a say in which tuples the pickers penalise. */
  boolean dependsOn(int position, BitSet pickers) {
    return switch (this) {
      case CELL -> true;
      case ROW -> pickers.get(position);
      case COLUMN -> !pickers.get(position) || pickers.cardinality() > 1;
      case TABLE -> false;
    };
  }
}
