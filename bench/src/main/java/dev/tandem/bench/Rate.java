package dev.tandem.bench;

import dev.tandem.api.Solver;
import dev.tandem.cluster.Cluster;
import dev.tandem.cluster.HeldReports;
import dev.tandem.run.Snapshot;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Messages a second between two warm JVMs, with no delay. Every counted message crosses.
 *
 * <p>As the peer, FRODO had its messages counted in a separate run. It listens on every interface,
 * so give it a network namespace.
 */
final class Rate {
  private static final int WARM_UP = 150;
  private static final int PROBLEMS = 80;

  /** 625 links, near the 858 of a dense problem. */
  private static final int VARIABLES_PER_SIDE = 25;

  private static final int ROUND_LIMIT = 200;

  /** Longer than those rounds take. */
  private static final Duration HOLD = Duration.ofMillis(600);

  private Rate() {}

  static void measure(Scratch scratch, Optional<String> peer)
      throws IOException, InterruptedException {
    List<Double> plain = new ArrayList<>();
    List<Double> metered = new ArrayList<>();
    List<Double> plainHeld = new ArrayList<>();
    List<Double> meteredHeld = new ArrayList<>();
    try (NodePair without = new NodePair();
        NodePair with = new NodePair("--metrics=127.0.0.1:0")) {
      // Both pairs do the same work throughout, so that neither is warmer.
      for (int seed = -WARM_UP; seed < 0; seed++) {
        rate(without.cluster(), seed);
        rate(with.cluster(), seed);
      }
      for (int seed = 0; seed < PROBLEMS; seed++) {
        plain.add(rate(without.cluster(), seed));
        metered.add(rate(with.cluster(), seed));
        plainHeld.add(rate(HeldReports.of(without.cluster(), HOLD), seed));
        meteredHeld.add(rate(HeldReports.of(with.cluster(), HOLD), seed));
      }
    }
    String measure = "Messages between two JVMs, mgm2";
    double rate = MarkdownTable.median(plain);
    if (peer.isEmpty()) {
      MarkdownTable.row(measure, rate, "/s");
    } else {
      String file = scratch.save(Problems.paper(0.7, 1), "dense.xml").toString();
      String theirs =
          ServerProcess.run(scratch, List.of("sh", "-c", peer.get(), "peer", file)).lastLine();
      MarkdownTable.row(measure, rate, "peer over TCP", Double.parseDouble(theirs), "/s");
    }
    MarkdownTable.row("Throughput lost to snapshots", lost(plain, plainHeld), "%");
    MarkdownTable.row("Throughput lost to metrics", lost(meteredHeld, plainHeld), "%");
    MarkdownTable.row("Throughput lost to both", lost(metered, plainHeld), "%");
  }

  /** Up to the last improvement, which a seed fixes and the nodes themselves stamp. */
  private static double rate(Cluster nodes, long seed) {
    Solver solver = Solver.of(Problems.twoSides(VARIABLES_PER_SIDE, seed)).algorithm("mgm2");
    Snapshot last = CheckedRuns.sound(solver.on(nodes).seed(seed).rounds(ROUND_LIMIT)).reached();
    return last.messages() * 1e9 / last.time();
  }

  /** Problem by problem, since the machine's speed drifts. */
  private static double lost(List<Double> with, List<Double> without) {
    return MarkdownTable.median(
        IntStream.range(0, with.size())
            .mapToObj(i -> 100 * (1 - with.get(i) / without.get(i)))
            .toList());
  }
}
