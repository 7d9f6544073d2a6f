package dev.tandem.release;

import static dev.tandem.release.FirstRelease.FILES;
import static dev.tandem.release.FirstRelease.JSON;
import static dev.tandem.release.FirstRelease.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tandem.Version;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Algorithms;
import dev.tandem.algorithm.Parameters;
import dev.tandem.api.Solver;
import dev.tandem.cli.Commands;
import dev.tandem.cli.Main;
import dev.tandem.cluster.ResumePoint;
import dev.tandem.cluster.RunObserver;
import dev.tandem.experiment.Studies;
import dev.tandem.format.ProblemFiles;
import dev.tandem.generate.Family;
import dev.tandem.host.HostObserver;
import dev.tandem.metrics.Meters;
import dev.tandem.metrics.NodeMetrics;
import dev.tandem.monitor.RunMetrics;
import dev.tandem.problem.Problem;
import dev.tandem.run.Cut;
import dev.tandem.run.Mode;
import dev.tandem.run.RunFailure;
import dev.tandem.store.RunFolder;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.yaml.snakeyaml.Yaml;

/** No name that a script for 0.1.0 can depend on goes away. Additions pass. */
class SurfaceTest {
  private static final Path MASTS = FILES.resolve("masts.yaml");

  @TempDir static Path folder;
  private static JsonNode solved;
  private static Path run;
  private static Path study;

  /** The flags and keys are those that bring out every optional field. */
  @BeforeAll
  static void writeARunAndAStudy() throws IOException {
    run = folder.resolve("run");
    solved =
        JSON.readTree(
            Commands.expect(
                    0,
                    "solve",
                    MASTS,
                    "--algorithm=mgm2",
                    "--seed=5",
                    "--delay=poisson:200us",
                    "--warm-up=0s",
                    "--rounds=2",
                    "--timeout=1h",
                    "--json",
                    "--out=" + run)
                .out());
    study =
        Studies.run(
            folder,
            """
            seeds: 1
            problems: [{generate: uniform, agents: 4, density: 1}]
            algorithms: [mgm]
            figures: [{name: costs, kind: curves}]
            """);
  }

  @Test
  void everyCommandKeepsItsFlags() throws IOException {
    List<String> lost = new ArrayList<>();
    for (String line : FirstRelease.lines("flags.txt")) {
      if (!isKnown(line)) {
        lost.add(line);
      }
    }
    assertThat(lost).as("flags of 0.1.0 that are gone").isEmpty();
  }

  /** Misuses the flag in a way that only a parser which knows it can name. Nothing is run. */
  private static boolean isKnown(String line) {
    List<String> words = new ArrayList<>(List.of(line.split(" ", -1)));
    words.remove("tandem");
    if (words.remove("VALUE")) {
      words.add(words.size() - 1, "--no-such-flag");
      return Commands.expect(2, words.toArray())
          .err()
          .contains("Missing required parameter for option");
    }
    words.add(words.remove(words.size() - 1) + "=maybe");
    return Commands.expect(2, words.toArray()).err().contains("'maybe' is not a boolean");
  }

  @Test
  void everyModeAndFamilyKeepsItsName() {
    for (String mode : List.of("sim", "embedded", "process", "cluster")) {
      assertThat(Mode.parse(mode)).hasToString(mode);
    }
    for (String family : List.of("uniform", "coloring", "scale-free")) {
      assertThat(Family.parse(family)).hasToString(family);
    }
  }

  static List<String> variables() throws IOException {
    return FirstRelease.lines("variables.txt");
  }

  /**
   * A variable that is read refuses a senseless value by its name. Only a new JVM can be given one.
   */
  @ParameterizedTest
  @MethodSource("variables")
  void everyVariableIsStillRead(String line) throws IOException {
    String[] words = line.split(" ", -1);
    String variable = words[1];
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(argumentsThatRead(words[0], variable));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.startsWith("TANDEM_"));
    builder.environment().put(variable, "no such thing");

    Process process = builder.start();
    try (BufferedReader output = process.inputReader(UTF_8)) {
      // A node that passes over the variable listens, and would never end.
      assertThat(output.lines().takeWhile(text -> !text.startsWith("listening on")).toList())
          .as("what '%s' says to a bad %s", words[0], variable)
          .anyMatch(text -> text.matches("tandem: " + variable + "\\b.*"));
    } finally {
      process.destroyForcibly().onExit().join();
    }
  }

  private static List<String> argumentsThatRead(String command, String variable)
      throws IOException {
    List<String> arguments = new ArrayList<>(List.of(command));
    if (command.equals("node")) {
      if (!variable.equals("TANDEM_LISTEN")) {
        arguments.add("--listen=127.0.0.1:0");
      }
      return arguments;
    }
    arguments.addAll(
        command.equals("solve")
            ? List.of(MASTS.toString())
            : List.of(folder.resolve("p.yaml").toString(), "--out=" + folder.resolve("unused")));
    if (List.of("TANDEM_CLUSTER_SIZE", "TANDEM_TLS", "TANDEM_WAIT").contains(variable)) {
      arguments.add("--cluster-file=" + Files.writeString(folder.resolve("no-nodes.txt"), ""));
      if (!variable.equals("TANDEM_CLUSTER_SIZE")) {
        arguments.add("--cluster-size=1");
      }
    }
    return arguments;
  }

  @Test
  void everyAlgorithmKeepsItsParametersWithTheirDefaultsAndRanges() throws IOException {
    for (List<String> entry : FirstRelease.entries("algorithms.txt")) {
      Algorithm<?> algorithm = Algorithms.named(entry.get(0));
      if (entry.size() > 1) {
        String name = entry.get(1);
        assertThat(Parameters.of(algorithm, Map.of()).asMap())
            .as(algorithm.name())
            .containsEntry(name, entry.get(2));
        assertThat(algorithm.parameters())
            .filteredOn(parameter -> parameter.name().equals(name))
            .singleElement()
            .satisfies(
                parameter ->
                    assertThat(entry.subList(2, entry.size()))
                        .as("%s of %s", name, algorithm.name())
                        .allMatch(parameter.accepts()));
      }
    }
  }

  @Test
  void everyJsonFieldKeepsItsPlaceAndType() throws IOException {
    Path result = run.resolve("result.json");
    RunFolder.storeFailure("out of memory", folder.resolve("failure"));
    String evaluated =
        Commands.expect(0, "evaluate", MASTS, "--assignment", result, "--json").out();
    Map<String, List<JsonNode>> written =
        Map.of(
            "solve", List.of(solved, json(result)),
            "failure", List.of(json(folder.resolve("failure/result.json"))),
            "evaluate", List.of(JSON.readTree(evaluated)),
            "checkpoint", List.of(json(run.resolve("checkpoint.json"))),
            "experiment", List.of(json(study.resolve("experiment.json"))));

    List<String> lost = new ArrayList<>();
    for (String line : FirstRelease.lines("json-fields.txt")) {
      String[] words = line.split(" ", 3);
      if (!written.get(words[0]).stream().allMatch(root -> has(root, words[1], words[2]))) {
        lost.add(line);
      }
    }
    assertThat(lost).as("JSON fields of 0.1.0 that are gone or have another type").isEmpty();
  }

  private static boolean has(JsonNode root, String type, String pointer) {
    return root.at(pointer).getNodeType().name().toLowerCase(Locale.ROOT).equals(type);
  }

  @Test
  void aRunThatFailsWithAnAssignmentKeepsItsError() throws IOException {
    RunObserver failing =
        new RunObserver() {
          @Override
          public void progressed(Cut cut, ResumePoint point, int nodes, long inFlight) {
            throw new RunFailure("the observer gave up");
          }
        };
    Path place = folder.resolve("failed");

    RunFolder.store(Solver.of(ProblemFiles.read(MASTS)).seed(1).observe(failing).solve(), place);

    JsonNode result = json(place.resolve("result.json"));
    assertThat(result.path("status").asText()).isEqualTo("failed");
    assertThat(result.path("error").asText()).contains("the observer gave up");
  }

  @Test
  void everyCsvColumnKeepsItsPlace() throws IOException {
    for (List<String> entry : FirstRelease.entries("csv-columns.txt")) {
      String name = entry.get(0);
      Path file = (name.equals("snapshots.csv") ? run : study).resolve(name);
      assertThat(Files.readAllLines(file).get(0).split(",", -1))
          .as(name)
          .startsWith(entry.get(1).split(",", -1));
    }
  }

  @Test
  void everyMetricKeepsItsNameTypeAndRole() throws IOException {
    Problem problem = ProblemFiles.read(MASTS);
    try (Meters node = new Meters("node");
        Meters orchestrator = new Meters("orchestrator")) {
      new NodeMetrics(node, HostObserver.NONE).hosting(1);
      Solver.of(problem).seed(1).observe(new RunMetrics(orchestrator, problem.scoring())).solve();
      Map<String, String> pages =
          Map.of("node", node.scrape(), "orchestrator", orchestrator.scrape());

      for (List<String> entry : FirstRelease.entries("metrics.txt")) {
        assertThat(pages.get(entry.get(0)))
            .contains("# TYPE " + entry.get(1) + " " + entry.get(2))
            .containsPattern(entry.get(1) + "(_count)?\\{.*role=\"" + entry.get(0) + "\"");
      }
      assertThat(pages.get("node")).contains("version=\"" + Version.NUMBER + "\"");
    }
  }

  @Test
  void everyChartValueIsStillOfferedAndUsed() throws IOException {
    Path chart = Path.of("../deploy/helm/tandem");
    JsonNode values =
        JSON.valueToTree(new Yaml().<Object>load(Files.readString(chart.resolve("values.yaml"))));
    StringBuilder templates = new StringBuilder();
    try (Stream<Path> files = Files.list(chart.resolve("templates"))) {
      for (Path file : files.toList()) {
        templates.append(Files.readString(file));
      }
    }

    // A template may reach a value through its section, so only its last name is looked for.
    assertThat(FirstRelease.lines("chart-values.txt"))
        .filteredOn(
            key ->
                values.at("/" + key.replace('.', '/')).isMissingNode()
                    || templates.indexOf(key.substring(key.indexOf('.'))) < 0)
        .as("chart values of 0.1.0 that are gone")
        .isEmpty();
  }
}
