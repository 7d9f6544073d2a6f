package dev.tandem.figure;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.store.StoredCurve;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.apiguardian.api.API;

/** One run's curve as a figure shows it. */
@API(status = INTERNAL)
public final class Staircase {
  private Staircase() {}

  /**
   * The corners of a staircase. Of the rows in each slice of the x axis, only the lowest, highest
   * and last are kept, so a long curve keeps its outline in a bounded number of points.
   */
  public static List<Chart.Point> of(StoredCurve curve, String xName, String yName, int slices) {
    double[] xs = curve.values(xName);
    double[] ys = curve.values(yName);
    int rows = xs.length;
    double width = Math.max(curve.last(xName) / slices, Double.MIN_NORMAL);
    List<Chart.Point> points = new ArrayList<>();
    points.add(new Chart.Point(xs[0], ys[0], Double.NaN));
    for (int row = 1; row < rows; ) {
      int lowest = row;
      int highest = row;
      for (long slice = (long) (xs[row] / width);
          row < rows && (long) (xs[row] / width) == slice;
          row++) {
        lowest = ys[row] < ys[lowest] ? row : lowest;
        highest = ys[row] > ys[highest] ? row : highest;
      }
      double before = points.get(points.size() - 1).y();
      TreeSet<Integer> kept = new TreeSet<>(List.of(lowest, highest, row - 1));
      points.add(new Chart.Point(xs[kept.first()], before, Double.NaN));
      kept.forEach(index -> points.add(new Chart.Point(xs[index], ys[index], Double.NaN)));
    }
    return points;
  }
}
