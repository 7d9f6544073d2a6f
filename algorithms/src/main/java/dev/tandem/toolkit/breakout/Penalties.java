package dev.tandem.toolkit.breakout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * One agent's copy of a constraint's penalties. It keeps the raises and not the tuples that they
 * cover, so its size does not depend on the table's. A tuple's penalty is the sum of the weights of
 * the raises that cover it.
 */
final class Penalties {
  /** Below this, adding a weight to 1 gives 1. */
  private static final double VANISHED = 0x1p-53;

  /** The agents at some positions picked the constraint while it had a tuple. */
  private static final class Raise {
    /** Zero wherever the scope does not depend on it, so that equal raises merge. */
    final int[] tuple;

    final BitSet pickers;
    double weight = 1;

    Raise(int[] tuple, BitSet pickers) {
      this.tuple = tuple;
      this.pickers = pickers;
    }
  }

  private enum Cover {
    NO_VALUE,
    ITS_VALUE,
    EVERY_VALUE
  }

  private final PenaltyScope scope;
  private final int own;
  private final List<Raise> raises = new ArrayList<>();

  /** For the agent at position {@code own} of the constraint. */
  Penalties(PenaltyScope scope, int own) {
    this.scope = scope;
    this.own = own;
  }

  /** Adds 1 to each tuple that is in the scope of any picker. */
  void raise(int[] current, BitSet pickers) {
    int[] tuple = new int[current.length];
    Arrays.setAll(tuple, at -> scope.dependsOn(at, pickers) ? current[at] : 0);
    for (int index = raises.size() - 1; index >= 0; index--) {
      Raise earlier = raises.get(index);
      if (Arrays.equals(earlier.tuple, tuple) && earlier.pickers.equals(pickers)) {
        earlier.weight++;
        return;
      }
    }
    raises.add(new Raise(tuple, (BitSet) pickers.clone()));
  }

  /** Multiplies every penalty, and returns whether there were any. */
  boolean evaporate(double factor) {
    boolean any = !raises.isEmpty();
    boolean vanished = false;
    for (Raise raise : raises) {
      raise.weight *= factor;
      vanished |= raise.weight < VANISHED;
    }
    if (vanished) {
      raises.removeIf(raise -> raise.weight < VANISHED);
    }
    return any;
  }

  /** Writes the penalty of each of the agent's values, while the others have those in the tuple. */
  void write(int[] current, double[] byValue) {
    Arrays.fill(byValue, 0);
    double ofAll = 0;
    for (Raise raise : raises) {
      switch (cover(raise, current)) {
        case EVERY_VALUE -> ofAll += raise.weight;
        case ITS_VALUE -> byValue[raise.tuple[own]] += raise.weight;
        case NO_VALUE -> {}
      }
    }
    for (int value = 0; value < byValue.length; value++) {
      byValue[value] += ofAll;
    }
  }

  private Cover cover(Raise raise, int[] current) {
    if (scope == PenaltyScope.TABLE) {
      return Cover.EVERY_VALUE;
    }
    return scope == PenaltyScope.ROW ? coverOfRows(raise, current) : coverNearby(raise, current);
  }

  private Cover coverOfRows(Raise raise, int[] current) {
    for (int at = raise.pickers.nextSetBit(0); at >= 0; at = raise.pickers.nextSetBit(at + 1)) {
      if (at != own && raise.tuple[at] == current[at]) {
        return Cover.EVERY_VALUE;
      }
    }
    return raise.pickers.get(own) ? Cover.ITS_VALUE : Cover.NO_VALUE;
  }

  /**
   * A cell is the raise's tuple. A column also has the tuples that differ in one picker's value.
   */
  private Cover coverNearby(Raise raise, int[] current) {
    boolean mayDiffer = scope == PenaltyScope.COLUMN;
    for (int at = 0; at < current.length; at++) {
      if (at != own && raise.tuple[at] != current[at]) {
        if (!mayDiffer || !raise.pickers.get(at)) {
          return Cover.NO_VALUE;
        }
        mayDiffer = false;
      }
    }
    return mayDiffer && raise.pickers.get(own) ? Cover.EVERY_VALUE : Cover.ITS_VALUE;
  }
}
