package dev.tandem.live;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first point, the latest, and every n-th between; n doubles whenever they become too many. */
final class ThinnedSeries<T> {
  private final int most;
  private final List<T> kept = new ArrayList<>();
  private long step = 1;
  private long count;
  private @Nullable T skipped;

  /** {@code most} must be even. */
  ThinnedSeries(int most) {
    this.most = most;
  }

  void add(T point) {
    if (count++ % step != 0) {
      skipped = point;
      return;
    }
    if (kept.size() == most) {
      for (int i = 0; i < most / 2; i++) {
        kept.set(i, kept.get(2 * i));
      }
      kept.subList(most / 2, most).clear();
      step *= 2;
    }
    kept.add(point);
    skipped = null;
  }

  /** A copy, which other threads may read. */
  List<T> points() {
    List<T> points = new ArrayList<>(kept);
    if (skipped != null) {
      points.add(skipped);
    }
    return points;
  }
}
