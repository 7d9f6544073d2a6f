package dev.tandem.deploy;

import static dev.tandem.deploy.Processes.tandem;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Solver;
import dev.tandem.api.Trials;
import dev.tandem.cluster.Cluster;
import dev.tandem.cluster.NodeSource;
import dev.tandem.deploy.Processes.Child;
import dev.tandem.oracle.Await;
import dev.tandem.run.Status;
import dev.tandem.tls.CertificateSet;
import dev.tandem.tls.TlsFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Many runs on the same two nodes, with TLS and metrics. Reads Linux's /proc. */
@Tag("extra")
@Tag("soak")
class SoakTest {
  private static final int WARM_UP = 20;
  private static final int RUNS = 200;

  /**
   * About 1 kB a run, where keeping a run's agents or a TLS connection would take tens. As much
   * again is for the JDK's locale data, which a node may load only after the warm-up.
   */
  private static final long HEAP_SLACK_BYTES = 512 << 10;

  /** Cached pools have a thread more or less from one moment to the next. */
  private static final int THREAD_SLACK = 3;

  /** Leaves no dead space in the heap, and has each network thread make its buffers early. */
  private static final List<String> STEADY =
      List.of("-XX:MarkSweepDeadRatio=0", "-XX:ActiveProcessorCount=2");

  private record Usage(long liveHeapBytes, long threads, long sockets) {}

  @TempDir Path folder;

  @Test
  void heapThreadsAndSocketsStayFlat() throws IOException {
    CertificateSet certificates = new CertificateSet(folder);
    certificates.create(Instant.now().plus(Duration.ofDays(1)));
    List<String> flags =
        List.of("--listen=127.0.0.1:0", "--metrics=127.0.0.1:0", "--tls=" + certificates.node());
    try (Processes processes = new Processes(folder)) {
      List<Child> nodes =
          Stream.generate(() -> processes.start(tandem(STEADY, "node", flags))).limit(2).toList();
      List<String> addresses = nodes.stream().map(n -> n.await("listening on (.*)\n")).toList();
      Cluster cluster =
          Cluster.of(
                  NodeSource.of(addresses), TlsFolder.forOrchestrator(certificates.orchestrator()))
              .withWait(Await.LIMIT)
              .withFaultTimeout(Await.LIMIT);
      // The first measurement opens a socket of its own in the node, for jcmd.
      nodes.forEach(node -> measure(processes, node));
      List<Long> idleSockets = nodes.stream().map(node -> sockets(processes, node)).toList();
      List<Usage> before = new ArrayList<>();
      for (int run = 1; run <= WARM_UP + RUNS; run++) {
        solve(cluster, run);
        for (int i = 0; i < nodes.size() && (run == WARM_UP || run == WARM_UP + RUNS); i++) {
          Child node = nodes.get(i);
          // The two keep their one connection to each other.
          long idle = idleSockets.get(i) + 1;
          Await.until(idle + " sockets", () -> sockets(processes, node) == idle);
          Usage now = measure(processes, node);
          System.out.println("node " + i + " after " + run + " runs: " + now);
          if (run == WARM_UP) {
            before.add(now);
          } else {
            // A cached pool keeps its spare threads for a minute.
            long most = before.get(i).threads + THREAD_SLACK;
            Await.until(most + " threads at most", () -> threads(processes, node) <= most);
            assertThat(now.liveHeapBytes)
                .isLessThan(before.get(i).liveHeapBytes + HEAP_SLACK_BYTES);
          }
        }
      }
    }
  }

  /** Every fourth run is cut short, with messages still held back. */
  private static void solve(Cluster cluster, int run) {
    Solver solver = Solver.of(Trials.problem(16, run)).on(cluster).seed(run);
    if (run % 4 == 0) {
      assertThat(solver.algorithm("dsa").delay("uniform:1000s").timeout("20ms").solve().status())
          .isEqualTo(Status.LIMIT);
    } else {
      Trials.assertUnharmed(solver.solve());
    }
  }

  private static long sockets(Processes processes, Child node) {
    Child list = processes.start("ls", "-l", "/proc/" + node.process().pid() + "/fd");
    list.exitStatus();
    return list.out().lines().filter(line -> line.contains("socket:")).count();
  }

  private static long threads(Processes processes, Child node) {
    return processes.run("ls", "/proc/" + node.process().pid() + "/task").lines().count();
  }

  private static Usage measure(Processes processes, Child node) {
    long pid = node.process().pid();
    long sockets = sockets(processes, node);
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    // The histogram follows a full collection, and ends with the total.
    String[] words = processes.run(jcmd, pid, "GC.class_histogram").strip().split("\\s+", -1);
    return new Usage(Long.parseLong(words[words.length - 1]), threads(processes, node), sockets);
  }
}
