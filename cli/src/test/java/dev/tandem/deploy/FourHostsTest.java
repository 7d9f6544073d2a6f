package dev.tandem.deploy;

import static dev.tandem.deploy.Processes.tandem;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tandem.api.Trials;
import dev.tandem.deploy.Lab.Host;
import dev.tandem.deploy.Processes.Child;
import dev.tandem.format.ProblemFiles;
import dev.tandem.oracle.Await;
import dev.tandem.problem.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Four nodes and an orchestrator, each on a host of its own, with mutual TLS. */
@Tag("extra")
@Tag("hosts")
class FourHostsTest {
  private static final long SEED = 5;

  @TempDir Path folder;
  private final Problem problem = Trials.problem(40, SEED);
  private Lab lab;
  private Host home;

  @AfterEach
  void end() {
    if (lab != null) {
      lab.close();
    }
  }

  private Child node(Host host, String... flags) {
    return lab.processes.start(
        host.exec(tandem(List.of(), "node", "--tls", folder.resolve("node"), List.of(flags))));
  }

  private Child solve(String out, String... flags) {
    List<Object> common =
        List.of(
            folder.resolve("problem.yaml"),
            "--cluster-file=" + folder.resolve("nodes.txt"),
            "--tls=" + folder.resolve("orchestrator"),
            "--out=" + folder.resolve(out),
            "--seed=" + SEED,
            "--wait=3m",
            "--log",
            "--metrics=" + home.ip() + ":7002");
    return lab.processes.start(home.exec(tandem(List.of(), "solve", common, List.of(flags))));
  }

  @Test
  void agreesWithTheSimulatorAndOutlivesAPartitionAKillAndAFreeze() throws Exception {
    lab = new Lab(folder);
    home = lab.newHost();
    List<Host> hosts = Stream.generate(lab::newHost).limit(4).toList();
    List<String> listed =
        List.of(
            hosts.get(0).ip() + ":7000",
            "[" + hosts.get(1).ip6() + "]:7000",
            hosts.get(2).ip() + ":7000",
            hosts.get(3).ip() + ":7000");
    Files.write(folder.resolve("nodes.txt"), listed);
    ProblemFiles.write(problem, folder.resolve("problem.yaml"));
    lab.processes.run(tandem(List.of(), "certs", "--out", folder));
    // Peers can reach the last node only at the address that it advertises.
    lab.drop(hosts.get(3), "ip saddr != " + home.ip() + " tcp dport 7000");

    Child calm = solve("calm", "--delay=uniform:5ms", "--fault-timeout=2m");
    calm.await("metrics on");
    List<Child> nodes =
        List.of(
            node(hosts.get(0), "--listen=" + listed.get(0)),
            node(hosts.get(1), "--listen=[::]:7000"),
            node(hosts.get(2), "--listen=0.0.0.0:7000"),
            node(
                hosts.get(3),
                "--listen=0.0.0.0:7000",
                "--advertise=[" + hosts.get(3).ip6() + "]:7000"));
    calm.succeed();
    JsonNode result = Trials.assertTwoOptAndFalling(problem, folder.resolve("calm"));
    assertThat(result.findValuesAsText("address")).isEqualTo(listed);
    assertThat(result.get("recoveries").asInt()).isZero();
    assertThat(Trials.values(problem, result)).isEqualTo(Trials.simulated(problem, SEED));

    // Slow while the faults come. The last improving pair can then take hundreds of rounds to meet.
    Path network =
        Files.writeString(
            folder.resolve("network.yaml"),
            "default: constant:1ms\nschedules: [{start: 0s, end: 60s, delay: constant:100ms}]\n");
    Child rough = solve("rough", "--network=" + network, "--fault-timeout=5s");
    awaitProgress(rough, 4);
    // One way, and from its peers only: the orchestrator still hears from it.
    lab.drop(hosts.get(3), "ip6 saddr fd77::/64");
    lab.drop(hosts.get(3), "ip saddr != " + home.ip());
    awaitProgress(rough, 3);
    nodes.get(2).kill();
    awaitProgress(rough, 2);
    lab.processes.signal("STOP", nodes.get(1));
    awaitProgress(rough, 1);
    lab.processes.signal("CONT", nodes.get(1));
    rough.process().waitFor(Await.LIMIT.toSeconds(), TimeUnit.SECONDS);
    rough.succeed();
    result = Trials.assertTwoOptAndFalling(problem, folder.resolve("rough"));
    assertThat(result.get("recoveries").asInt()).isGreaterThanOrEqualTo(3);
    assertThat(rough.err())
        .contains("cannot reach node", "node " + listed.get(2) + " (pid")
        .containsPattern("\\Q" + listed.get(1) + "\\E .* fallen silent");

    Child open =
        lab.processes.start(home.exec(tandem(List.of(), "node", "--listen=[::]:0", "--insecure")));
    open.await("no TLS");
    for (Child survivor : List.of(nodes.get(0), nodes.get(1), nodes.get(3), open)) {
      survivor.process().destroy();
      assertThat(survivor.exitStatus()).isZero();
      // SLF4J is only on the tests' class path.
      assertThat(survivor.err().lines())
          .allMatch(line -> line.matches("SLF4J.*|\\S+ node=\\S+ run=.*"));
    }
  }

  /** Waits until agents run on so many nodes and have lowered the cost there. */
  private void awaitProgress(Child run, int nodes) {
    run.await("agents start on " + nodes + " node");
    Await.until(run::err, () -> !Double.isNaN(cost()));
    double before = cost();
    Await.until(() -> "a cost below " + before + " in:\n" + run.err(), () -> cost() < before);
  }

  private double cost() {
    return lab.get("http://" + home.ip() + ":7002/metrics")
        .lines()
        .filter(line -> line.startsWith("tandem_run_cost{"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(' '))))
        .findFirst()
        .orElse(Double.NaN);
  }
}
