package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Algorithms;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that users of other solvers report, each tried from the command line. */
class ReportedFaultsTest {
  /** Its only 2-opt assignment is a = 2, b = 2, alone = 1, fixed = 5, worth 45. */
  private static final String HOME =
      """
      objective: max
      domains: {d: {values: [0 .. 2]}, one: {values: [5]}}
      variables:
        a: {domain: d, initial_value: 0}
        b: {domain: d, initial_value: 0}
        alone: {domain: d, initial_value: 0, cost_function: 10 if alone == 1 else 0}
        fixed: {domain: one}
      external_variables:
        rate: {domain: one, initial_value: 5}
      constraints:
        both: {type: intention, function: rate * a * b}
        some: {type: intention, function: fixed * (a + 1)}
      distribution_hints: {must_host: {home: [a, b]}}
      """;

  @TempDir Path directory;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private String file(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text).toString();
  }

  private int run(String... args) {
    out.getBuffer().setLength(0);
    return Main.run(new PrintWriter(out), new PrintWriter(err), args);
  }

  private JsonNode solve(String file, String... flags) throws IOException {
    String[] args =
        Stream.concat(Stream.of("solve", file, "--json", "--seed=1"), Stream.of(flags))
            .toArray(String[]::new);
    assertThat(run(args)).as(err.toString()).isZero();
    return new ObjectMapper().readTree(out.toString());
  }

  static List<String> algorithms() {
    return Algorithms.all().stream().map(Algorithm::name).toList();
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void aVariableWithNoNeighboursHeedsItsOwnCosts(String algorithm) throws IOException {
    JsonNode result =
        solve(file("p.yaml", HOME), "--mode=sim", "--rounds=200", "--algorithm=" + algorithm);
    assertThat(result.at("/assignment/alone").asInt()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamdls2", "mgm2"})
  void anAgentMayOwnSeveralVariables(String algorithm) throws IOException {
    assertThat(solve(file("p.yaml", HOME), "--algorithm=" + algorithm).get("cost").asInt())
        .isEqualTo(45);
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void stopRulesWorkForEveryAlgorithm(String algorithm) throws IOException {
    String file = directory.resolve("p.wcsp").toString();
    assertThat(run("generate", "uniform", "--agents=30", "--seed=1", "--out=" + file)).isZero();
    for (String rule : List.of("--rounds=1", "--timeout=500")) {
      JsonNode result = solve(file, "--mode=sim", "--algorithm=" + algorithm, rule);
      assertThat(result.get("status").asText()).as(rule).isEqualTo("limit");
      assertThat(result.get("assignment")).hasSize(30);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"q.yaml", "q.xml"})
  void exportAndReloadKeepAMaximisationAndItsFixedVariables(String name) throws IOException {
    String exported = directory.resolve(name).toString();
    assertThat(run("convert", file("p.yaml", HOME), "--out=" + exported)).isZero();
    JsonNode result = solve(exported, "--mode=sim");
    assertThat(result.get("cost").asInt()).isEqualTo(45);
    assertThat(result.at("/assignment/fixed").asInt()).isEqualTo(5);
  }

  @Test
  void aSecondProblemSeesNothingOfTheFirst() throws IOException {
    String first = file("p.yaml", HOME);
    JsonNode before = solve(first);
    JsonNode other =
        solve(
            file(
                "p.yaml",
                HOME.replace("max", "min").replace("[5]", "[7]").replace(": 5}", ": 7}")));
    assertThat(other.get("cost").asInt()).isEqualTo(7);
    assertThat(solve(file("p.yaml", HOME)).get("assignment")).isEqualTo(before.get("assignment"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sim", "embedded"})
  void aRunThatFailsDoesNotExitZero(String mode) throws IOException {
    // Only trying the one bad tuple, which the agents do at once, shows that this has no cost.
    String file =
        file(
            "p.yaml",
            """
            objective: min
            domains: {d: {values: [0 .. 9999]}}
            variables: {x: {domain: d, initial_value: 76}, y: {domain: d, initial_value: 77}}
            constraints:
              c: {type: intention, function: 1000 // (x * 10000 + y - 770077)}
            """);
    assertThat(run("solve", file, "--mode=" + mode)).isNotZero();
    assertThat(err.toString()).contains("constraint c: for some values it divides by zero");
  }
}
