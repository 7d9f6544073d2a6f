package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tandem.deploy.Processes;
import dev.tandem.experiment.Studies;
import dev.tandem.host.HostObserver;
import dev.tandem.node.NodeServer;
import dev.tandem.store.Study;
import dev.tandem.stream.Address;
import dev.tandem.transport.Credentials;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code tandem experiment} on running nodes. */
class ClusterStudyTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String PLAN =
      "problems: {generate: uniform, agents: 6, density: 0.5}\nalgorithms: mgm\nwarm_up: 0s\n";

  private static NodeServer east;
  private static NodeServer otherEast;
  private static NodeServer west;

  @TempDir Path folder;
  private final StringWriter output = new StringWriter();

  private static NodeServer node(String label) {
    return new NodeServer(
        new Address("127.0.0.1", 0), "", label, Credentials.PLAINTEXT, HostObserver.NONE);
  }

  @BeforeAll
  static void start() {
    east = node("east");
    otherEast = node("east");
    west = node("west");
  }

  @AfterAll
  static void stop() {
    List.of(east, otherEast, west).forEach(NodeServer::close);
  }

  private static String on(NodeServer... nodes) {
    return Arrays.stream(nodes)
        .map(node -> node.address().toString())
        .collect(Collectors.joining(",", "--cluster=", ""));
  }

  private int study(String rest, String... flags) throws IOException {
    output.getBuffer().setLength(0);
    Path plan = Files.writeString(folder.resolve("p.yaml"), PLAN + rest);
    List<String> words = Processes.words("experiment", plan, "--out", out(), List.of(flags));
    PrintWriter both = new PrintWriter(output, true);
    return Main.run(both, both, words.toArray(String[]::new));
  }

  private Path out() {
    return folder.resolve("out");
  }

  private String placement(String text) throws IOException {
    return "--placement=" + Files.writeString(folder.resolve("pins.yaml"), text);
  }

  @Test
  void goesOnFromAnyHostAndSaysWhenTheNodesDiffer() throws IOException {
    assertThat(study("seeds: 1", on(east, west))).isZero();
    Path file = out().resolve("experiment.json");
    JsonNode manifest = JSON.readTree(file.toFile());
    ((ObjectNode) manifest.get("hardware")).put("processor", "another").put("cores", 640);
    JSON.writeValue(file.toFile(), manifest);

    assertThat(study("seeds: 2", on(west, otherEast))).as("%s", output).isZero();
    assertThat(output.toString()).doesNotContain("unlike");

    assertThat(study("seeds: 3", on(east, otherEast))).isZero();
    assertThat(output.toString()).contains("ended on 2 unlike sets of nodes");
    assertThat(study("seeds: 4", on(east))).isZero();
    for (String shown : List.of("report.html", "figures/final-cost.svg")) {
      assertThat(out().resolve(shown)).content().contains("3 unlike sets");
    }
    assertThat(Studies.column(out().resolve("runs.csv"), "nodes"))
        .containsExactly("2", "2", "2", "1");
    assertThat(Studies.column(out().resolve("runs.csv"), "node_kinds"))
        .allMatch(kinds -> kinds.contains(Runtime.getRuntime().availableProcessors() + " core"))
        .map(kinds -> kinds.replaceAll(":[^]]*", ""))
        .containsExactly(
            "1 of [east] + 1 of [west]", "1 of [east] + 1 of [west]", "2 of [east]", "1 of [east]");
  }

  @Test
  void runsUnderAnotherPlacementAreOtherRuns() throws IOException {
    placement("west: [v0..v4]");
    String plan = "seeds: 1\nplacement: pins.yaml";
    assertThat(study(plan, on(east, west))).as("%s", output).isZero();
    assertThat(study(plan, on(east, west), placement("west:  [v0..v4] # the same"))).isZero();
    assertThat(Study.folderOf(out(), 2)).doesNotExist();
    assertThat(study(plan, on(east, west), placement("east: [v0..v4]"))).isZero();
    assertThat(output.toString()).contains("1 stored runs are no longer in the plan");
    for (int run = 1; run <= 2; run++) {
      JsonNode result = JSON.readTree(Study.folderOf(out(), run).resolve("result.json").toFile());
      for (int agent = 0; agent <= 4; agent++) {
        assertThat(result.at("/nodes/" + result.at("/placement/v" + agent) + "/label").asText())
            .isEqualTo(run == 1 ? "west" : "east");
      }
    }
  }

  @Test
  void aRunThatCannotGetItsNodesStopsTheStudyAndIsNotStored() throws IOException {
    String pins = placement("west: [v0]");
    assertThat(study("seeds: 2", on(east), pins)).isEqualTo(1);
    assertThat(output.toString()).contains("needs the label west");
    assertThat(Study.folderOf(out(), 1)).doesNotExist();
    assertThat(study("seeds: 2", on(east, west), pins, "--log", "--fault-timeout=30s")).isZero();
    assertThat(output.toString()).contains("2 of 2 wall-clock runs", "agents start on 2 nodes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mode: sim     | 0: [v0]    | --jobs=1            | a placement needs nodes
          mode: process | 0: [v6]    | --jobs=1            | for the problem 'uniform-6'
          mode: process | east: [v0] | --jobs=1            | go by the indices 0 to 3
          mode: process | 0: [v0]    | --fault-timeout=1ms | from 100ms to 1h
          """)
  void aMistakeIsNamedBeforeAnyRun(String mode, String pins, String flag, String cause)
      throws IOException {
    assertThat(study(mode, placement(pins), flag)).isEqualTo(2);
    assertThat(output.toString()).contains(cause);
    assertThat(out()).doesNotExist();
  }
}
