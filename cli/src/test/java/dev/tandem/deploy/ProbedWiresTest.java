package dev.tandem.deploy;

import static dev.tandem.deploy.Processes.tandem;
import static dev.tandem.deploy.Processes.words;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tandem.api.Trials;
import dev.tandem.cli.Commands;
import dev.tandem.format.ProblemFiles;
import dev.tandem.problem.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Three hosts, joined by wires of six different delays. It prints what the probe measured and what
 * the simulator then predicted. It asserts only what a busy machine cannot upset: a link's least
 * sample, and a run's time without its lateness.
 */
@Tag("extra")
@Tag("hosts")
class ProbedWiresTest {
  private static final int[][] WIRE_MILLIS = {{0, 20, 70}, {35, 0, 45}, {55, 30, 0}};
  private static final List<String> ALGORITHMS =
      List.of("lamdls2", "lamdls2-guided", "mgm2", "anneal");

  @TempDir Path folder;

  @Test
  void aProbeRecoversTheWiresAndItsFilePredictsRunsOnThem() throws IOException {
    try (Lab lab = new Lab(folder)) {
      Lab.Host home = lab.newHost();
      List<Lab.Host> hosts = Stream.generate(lab::newHost).limit(3).toList();
      List<String> addresses = hosts.stream().map(host -> host.ip() + ":7000").toList();
      for (int one = 0; one < 3; one++) {
        for (int other : List.of((one + 1) % 3, (one + 2) % 3)) {
          lab.wire(hosts.get(one), hosts.get(other), WIRE_MILLIS[one][other]);
        }
        lab.processes.start(
            hosts
                .get(one)
                .exec(tandem(List.of(), "node", "--insecure", "--listen", addresses.get(one))));
      }
      List<String> cluster = List.of("--cluster", String.join(",", addresses), "--wait=3m");
      Path file = folder.resolve("network.yaml");
      checkLinks(
          lab.processes.run(home.exec(tandem(List.of(), "probe", cluster, "--out", file))),
          addresses);

      System.out.println("| Algorithm | Predicted, ms | Real, ms | Ratio |");
      for (String algorithm : ALGORITHMS) {
        int seed = 1 + ALGORITHMS.indexOf(algorithm);
        Problem problem = Trials.problem(20, seed);
        Path saved = folder.resolve("problem.yaml");
        ProblemFiles.write(problem, saved);
        List<String> run =
            words(
                "solve",
                saved,
                "--algorithm",
                algorithm,
                "--seed",
                seed,
                "--rounds=" + (algorithm.equals("anneal") ? 60 : 10),
                "--json");
        JsonNode predicted =
            Trials.JSON.readTree(
                Commands.expect(0, words(run, "--mode=sim", "--network", file).toArray()).out());
        JsonNode real =
            Trials.JSON.readTree(
                lab.processes.run(home.exec(tandem(List.of(), run, cluster, "--warm-up=1s"))));
        double expected = predicted.get("time").asDouble();
        double time = real.get("time").asDouble();
        System.out.printf(
            Locale.ROOT,
            "| %s | %.0f | %.0f | %.3f |%n",
            algorithm,
            expected,
            time,
            time / expected);

        assertThat(real.get("assignment")).isEqualTo(predicted.get("assignment"));
        // Its polls follow a tree that races between messages shape, so one run predicts no other.
        if (!algorithm.equals("anneal")) {
          assertThat(expected)
              .isCloseTo(real.at("/critical_path/delay").asDouble(), withinPercentage(15));
        }
      }
    }
  }

  private static void checkLinks(String table, List<String> addresses) {
    List<String[]> rows =
        table
            .lines()
            .filter(line -> line.endsWith("one way"))
            .map(line -> line.split(" +", -1))
            .toList();
    assertThat(rows).hasSize(6);
    System.out.println("| Wire, ms | Least sample, ms | Median, ms | Ratio |");
    for (String[] row : rows) {
      double wire = WIRE_MILLIS[addresses.indexOf(row[0])][addresses.indexOf(row[1])];
      System.out.printf(
          Locale.ROOT,
          "| %.0f | %s | %s | %.3f |%n",
          wire,
          row[2],
          row[3],
          Double.parseDouble(row[3]) / wire);
      assertThat(Double.parseDouble(row[2])).isCloseTo(wire, withinPercentage(10));
    }
  }
}
