package dev.tandem.statistics;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Holm's correction for making a family of tests. */
final class Holm {
  private Holm() {}

  /** A test whose p is NaN was not made: it stays NaN, and does not count. */
  static double[] adjust(double[] ps) {
    List<Integer> order =
        IntStream.range(0, ps.length)
            .filter(i -> !Double.isNaN(ps[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> ps[i]))
            .toList();
    double[] adjusted = ps.clone();
    double floor = 0;
    for (int place = 0; place < order.size(); place++) {
      floor = Math.max(floor, Math.min(1, (order.size() - place) * ps[order.get(place)]));
      adjusted[order.get(place)] = floor;
    }
    return adjusted;
  }
}
