package dev.tandem.bench;

import dev.tandem.api.Solver;
import dev.tandem.cluster.Cluster;
import dev.tandem.cluster.NodeSource;
import dev.tandem.host.HostObserver;
import dev.tandem.node.NodeServer;
import dev.tandem.problem.Problem;
import dev.tandem.run.Result;
import dev.tandem.stream.Address;
import dev.tandem.tls.CertificateSet;
import dev.tandem.tls.TlsFolder;
import dev.tandem.transport.Credentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * One node in a JVM of its own holds the centre of a star. Each point is on another node, and those
 * share this JVM. All have mutual TLS and the default fault timeout, and a thread spins on each
 * core.
 */
final class ManyPeers {
  private static final int PEERS = 630;

  private ManyPeers() {}

  static void measure(Scratch scratch) throws IOException, InterruptedException {
    CertificateSet certificates = new CertificateSet(scratch.file("certificates"));
    certificates.create(Instant.now().plus(Duration.ofDays(1)));
    Credentials ofNodes = TlsFolder.forNode(certificates.node());
    Credentials own = TlsFolder.forOrchestrator(certificates.orchestrator());
    ProcessBuilder command =
        new ProcessBuilder(
            ServerProcess.launcher(),
            "node",
            "--listen=127.0.0.1:0",
            "--tls=" + certificates.node());
    List<NodeServer> peers = new ArrayList<>();
    AtomicBoolean done = new AtomicBoolean();
    try (ServerProcess centre = new ServerProcess(command)) {
      List<String> addresses = new ArrayList<>(List.of(centre.address()));
      for (int peer = 0; peer < PEERS; peer++) {
        peers.add(new NodeServer(new Address("127.0.0.1", 0), "", ofNodes, HostObserver.NONE));
        addresses.add(peers.get(peer).address().toString());
      }
      Problem star = Problems.shaped("star", PEERS + 1, 1);
      Path placement =
          Files.writeString(
              scratch.file("placement.yaml"), "0: " + star.variables().get(0).owner());
      Solver solver =
          Solver.of(star)
              .algorithm("mgm")
              .rounds(3)
              .seed(1)
              .warmUp(Duration.ZERO)
              .placement(placement)
              .on(Cluster.of(NodeSource.of(addresses), own).withWait(Duration.ofMinutes(2)));
      double idleMegabytes = liveMegabytes(scratch, centre);
      for (int core = 0; core < Runtime.getRuntime().availableProcessors(); core++) {
        new Thread(() -> spinUntil(done)).start();
      }
      for (String run : List.of("first run", "second run")) {
        Duration before = cpu(centre);
        Result result = CheckedRuns.sound(solver);
        if (result.ending().nodes().size() != PEERS + 1) {
          throw new IllegalStateException("the run left nodes out");
        }
        MarkdownTable.row(
            "630 peers, " + run + ": set-up", result.ending().setup().toMillis() / 1e3, "s");
        MarkdownTable.row(
            "630 peers, " + run + ": the node's CPU a peer",
            (double) cpu(centre).minus(before).toMillis() / PEERS,
            "ms");
      }
      done.set(true);
      MarkdownTable.row(
          "630 peers: the node's live heap a connection",
          (liveMegabytes(scratch, centre) - idleMegabytes) * 1e3 / PEERS,
          "kB");
      MarkdownTable.row(
          "630 peers: the node's peak resident memory",
          ServerProcess.megabytes(centre.handle(), "status", "VmHWM:"),
          "MB");
    } finally {
      done.set(true);
      peers.forEach(NodeServer::close);
    }
  }

  private static void spinUntil(AtomicBoolean done) {
    while (!done.get()) {
      Thread.onSpinWait();
    }
  }

  private static Duration cpu(ServerProcess node) {
    return node.handle().info().totalCpuDuration().orElseThrow();
  }

  private static double liveMegabytes(Scratch scratch, ServerProcess node)
      throws IOException, InterruptedException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    String total =
        ServerProcess.run(
                scratch, List.of(jcmd, Long.toString(node.handle().pid()), "GC.class_histogram"))
            .lastLine();
    return Long.parseLong(total.substring(total.lastIndexOf(' ') + 1)) / 1e6;
  }
}
