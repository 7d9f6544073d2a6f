package dev.tandem.metrics;

import io.prometheus.metrics.model.registry.Collector;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.Unit;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.LongStream;

/**
 * A histogram that one thread writes and any thread reads. A Micrometer timer allows for many
 * writers and reads a clock, which is too much to pay twice for each message.
 */
final class DelayHistogram implements Collector {
  /** 1, 2, 5, 10, 20 and so on, from 100 microseconds to 50 seconds. */
  private static final long[] BOUNDS_NANOS =
      LongStream.iterate(100_000, nanos -> 10 * nanos)
          .limit(6)
          .flatMap(nanos -> LongStream.of(nanos, 2 * nanos, 5 * nanos))
          .toArray();

  private final String name;
  private final String description;
  private final Labels labels;
  private final AtomicLongArray counts = new AtomicLongArray(BOUNDS_NANOS.length + 1);

  /** The bits of a double: a busy node's nanoseconds would overflow a long within days. */
  private final AtomicLong sumNanos = new AtomicLong();

  DelayHistogram(String name, String description, Labels labels) {
    this.name = name;
    this.description = description;
    this.labels = labels;
  }

  void record(long nanos) {
    int bucket = 0;
    while (bucket < BOUNDS_NANOS.length && nanos > BOUNDS_NANOS[bucket]) {
      bucket++;
    }
    counts.setOpaque(bucket, counts.getPlain(bucket) + 1);
    sumNanos.setOpaque(
        Double.doubleToRawLongBits(Double.longBitsToDouble(sumNanos.getPlain()) + (double) nanos));
  }

  @Override
  public HistogramSnapshot collect() {
    double[] bounds = new double[counts.length()];
    Arrays.setAll(
        bounds, i -> i < BOUNDS_NANOS.length ? BOUNDS_NANOS[i] / 1e9 : Double.POSITIVE_INFINITY);
    long[] each = new long[bounds.length];
    Arrays.setAll(each, counts::get);
    return HistogramSnapshot.builder()
        .name(name)
        .help(description)
        .unit(Unit.SECONDS)
        .dataPoint(
            HistogramDataPointSnapshot.builder()
                .labels(labels)
                .classicHistogramBuckets(ClassicHistogramBuckets.of(bounds, each))
                .sum(Double.longBitsToDouble(sumNanos.get()) / 1e9)
                .build())
        .build();
  }
}
