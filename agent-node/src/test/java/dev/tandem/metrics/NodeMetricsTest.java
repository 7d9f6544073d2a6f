package dev.tandem.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.host.HostObserver;
import org.junit.jupiter.api.Test;

class NodeMetricsTest {
  @Test
  void aDelayCountsInEveryBucketThatItFits() {
    try (Meters meters = new Meters("node")) {
      NodeMetrics metrics = new NodeMetrics(meters, HostObserver.NONE);
      metrics.delivered(0, 100_000);
      metrics.delivered(0, 100_001);
      metrics.delivered(0, 60_000_000_000L);

      String observed = "tandem_node_delay_observed_seconds";
      assertThat(meters.scrape().lines())
          .contains(
              "# TYPE " + observed + " histogram",
              observed + "_bucket{role=\"node\",le=\"1.0E-4\"} 1",
              observed + "_bucket{role=\"node\",le=\"2.0E-4\"} 2",
              observed + "_bucket{role=\"node\",le=\"50.0\"} 2",
              observed + "_bucket{role=\"node\",le=\"+Inf\"} 3",
              observed + "_count{role=\"node\"} 3",
              observed + "_sum{role=\"node\"} 60.000200001",
              "tandem_node_delay_requested_seconds_bucket{role=\"node\",le=\"1.0E-4\"} 3");
    }
  }
}
