package dev.tandem.answer;

import java.util.Comparator;

/**
 * How badly a part of an answer does. It only decides what is shown first.
 *
 * @param loss a cost, or minus a utility
 * @param price the magnitude of its highest
 */
record Burden(int broken, double loss, double price) {
  static final Burden NONE = new Burden(0, 0, 0);
  static final Comparator<Burden> WORST_FIRST =
      Comparator.comparingInt(Burden::broken)
          .thenComparingDouble(Burden::loss)
          .thenComparingDouble(Burden::price)
          .reversed();

  Burden plus(Burden other) {
    return new Burden(broken + other.broken, loss + other.loss, Math.max(price, other.price));
  }
}
