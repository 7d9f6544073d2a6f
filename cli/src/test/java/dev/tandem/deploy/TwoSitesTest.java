package dev.tandem.deploy;

import static dev.tandem.deploy.Processes.tandem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tandem.api.Trials;
import dev.tandem.format.ProblemFiles;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two hosts in the east and two in the west, with a slow wire wherever the way crosses. */
@Tag("extra")
@Tag("hosts")
class TwoSitesTest {
  private static final int WIRE_MILLIS = 40;
  private static final List<String> SITES = List.of("east", "west", "east", "west");

  @TempDir Path folder;

  private final Problem problem = Trials.problem(16, 1);
  private final List<String> agents = problem.variables().stream().map(Variable::owner).toList();

  @Test
  void pinnedAgentsAreWhereTheyWerePutAndOnlyLinksThatCrossAreSlow() throws IOException {
    try (Lab lab = new Lab(folder)) {
      Lab.Host home = lab.newHost();
      List<Lab.Host> hosts = Stream.generate(lab::newHost).limit(SITES.size()).toList();
      List<String> addresses = hosts.stream().map(host -> host.ip() + ":7000").toList();
      for (int one = 0; one < hosts.size(); one++) {
        for (int other = 0; other < hosts.size(); other++) {
          if (!SITES.get(one).equals(SITES.get(other))) {
            lab.wire(hosts.get(one), hosts.get(other), WIRE_MILLIS);
          }
        }
        lab.processes.start(
            hosts
                .get(one)
                .exec(
                    tandem(
                        List.of(),
                        "node",
                        "--insecure",
                        "--listen",
                        addresses.get(one),
                        "--label",
                        SITES.get(one))));
      }
      List<String> cluster = List.of("--cluster", String.join(",", addresses), "--wait=3m");
      checkLinks(
          lab.processes.run(
              home.exec(
                  tandem(List.of(), "probe", cluster, "--out", folder.resolve("network.yaml")))),
          addresses);

      Path file = folder.resolve("problem.yaml");
      ProblemFiles.write(problem, file);
      for (int inTheEast : List.of(agents.size(), 6)) {
        List<String> east = agents.subList(0, inTheEast);
        List<String> west = agents.subList(inTheEast, agents.size());
        Path placement =
            Files.writeString(
                folder.resolve("placement.yaml"),
                "east: " + east + (west.isEmpty() ? "" : "\nwest: " + west));
        JsonNode result =
            Trials.JSON.readTree(
                lab.processes.run(
                    home.exec(
                        tandem(
                            List.of(),
                            "solve",
                            file,
                            cluster,
                            "--placement",
                            placement,
                            "--seed=1",
                            "--warm-up=1s",
                            "--json"))));
        checkRun(result, east);
      }
    }
  }

  /** A busy machine cannot upset a link's least sample. */
  private static void checkLinks(String table, List<String> addresses) {
    System.out.println(table);
    List<String[]> rows =
        table
            .lines()
            .filter(line -> line.endsWith("one way"))
            .map(line -> line.split(" +", -1))
            .toList();
    assertThat(rows).hasSize(12);
    for (String[] row : rows) {
      double least = Double.parseDouble(row[2]);
      if (SITES.get(addresses.indexOf(row[0])).equals(SITES.get(addresses.indexOf(row[1])))) {
        assertThat(least).isLessThan(WIRE_MILLIS / 10.0);
      } else {
        assertThat(least).isCloseTo(WIRE_MILLIS, withinPercentage(10));
      }
    }
  }

  private void checkRun(JsonNode result, List<String> east) {
    System.out.println(
        east.size()
            + " agents in the east: "
            + result.get("time")
            + " ms, "
            + result.get("critical_path"));
    assertThat(Trials.values(problem, result)).isEqualTo(Trials.simulated(problem, 1));
    for (String agent : agents) {
      int node = result.get("placement").get(agent).asInt();
      assertThat(result.get("nodes").get(node).get("label").asText())
          .isEqualTo(SITES.get(node))
          .isEqualTo(east.contains(agent) ? "east" : "west");
    }
    double delay = result.at("/critical_path/delay").asDouble();
    double hops = result.at("/critical_path/hops").asDouble();
    if (east.equals(agents)) {
      assertThat(delay).isLessThan(WIRE_MILLIS);
    } else {
      assertThat(delay).isBetween(2.0 * WIRE_MILLIS, 1.1 * hops * WIRE_MILLIS);
    }
  }
}
