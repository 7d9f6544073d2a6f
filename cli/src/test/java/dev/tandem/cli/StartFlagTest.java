package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Algorithms;
import dev.tandem.cli.Tandem.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StartFlagTest {
  private static final String WIFI = "../examples/wifi.yaml";
  private static final String CHAIN =
      """
      objective: min
      domains: {d: {values: [a, b, c]}}
      variables: {x: {domain: d}, y: {domain: d, initial_value: b}, z: {domain: d, initial_value: c}}
      constraints:
        free: {function: 0 * len(x + y + z)}
      """;

  @TempDir Path folder;

  private Outcome start(String json) throws IOException {
    return Tandem.run(
        "solve",
        Files.writeString(folder.resolve("p.yaml"), CHAIN),
        "--json",
        "--start",
        Files.writeString(folder.resolve("s.json"), json));
  }

  @Test
  void noAlgorithmEndsWorseThanItsStart() throws IOException {
    Path problem = folder.resolve("p.wcsp");
    Tandem.run(
        "generate",
        "uniform",
        "--agents=14",
        "--density=0.3",
        "--domain=4",
        "--seed=1",
        "--out",
        problem);
    JsonNode best =
        Tandem.run("solve", problem, "--algorithm=dpop", "--json", "--out", folder).json();

    for (Algorithm<?> algorithm : Algorithms.all()) {
      Outcome outcome =
          Tandem.run(
              "solve",
              problem,
              "--algorithm",
              algorithm.name(),
              "--mode=sim",
              "--rounds=5",
              "--seed=2",
              "--json",
              "--start",
              folder.resolve("result.json"));

      assertThat(outcome.err()).isEmpty();
      assertThat(outcome.json().get("cost")).as(algorithm.name()).isEqualTo(best.get("cost"));
      assertThat(outcome.json().get("time").asDouble()).as(algorithm.name()).isZero();
    }
  }

  @Test
  void nodesStartThereTooAndTheFileMayBeReplaced() {
    JsonNode first = Tandem.run("solve", WIFI, "--seed=1", "--json", "--out", folder).json();

    JsonNode second =
        Tandem.run(
                "solve",
                WIFI,
                "--seed=2",
                "--json",
                "--out",
                folder,
                "--start",
                folder.resolve("result.json"))
            .json();

    assertThat(first.get("messages").asInt()).isPositive();
    assertThat(second.get("assignment")).isEqualTo(first.get("assignment"));
    assertThat(second.get("messages").asInt()).isZero();
    assertThat(second.get("start").asText()).endsWith("result.json");
    assertThat(first.has("start")).isFalse();
  }

  @Test
  void whatNoLongerFitsIsNotedAndLeftOut() throws IOException {
    Outcome outcome =
        start("{\"gone\": [1, {\"x\": 2}],\n\"x\": \"c\",\n\"y\": [\"d\"], \"also\": 1}");

    assertThat(outcome.json().get("assignment"))
        .hasToString("{\"x\":\"c\",\"y\":\"b\",\"z\":\"c\"}");
    assertThat(outcome.json().get("warnings").toString())
        .contains(
            "s.json:1: 'gone' is not a variable of the problem, and is ignored",
            "(and 1 more like it)")
        .contains("s.json:3: ", "outside the domain of y", "no value for variable z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{} | gives no variable",
        "{\"p\": 1, \"x\": 7} | gives no variable",
        "{\"x\": \"q\", \"x\": \"a\"} | duplicate key",
        "{\"x\": | not valid JSON",
        "[] | expected a JSON object"
      })
  void aFileThatGivesNoStartIsRefused(String json, String cause) throws IOException {
    Outcome outcome = start(json);

    assertThat(outcome.err()).contains("s.json", cause);
    assertThat(outcome.status()).isEqualTo(2);
  }

  @Test
  void aFolderStandsForItsResultAndAForgottenFlagIsNamed() throws IOException {
    JsonNode result = Tandem.run("solve", WIFI, "--json", "--out", folder).json();
    Path values = Files.writeString(folder.resolve("a.json"), result.get("assignment").toString());

    assertThat(Tandem.run("solve", WIFI, "--start", folder, "--json").json().get("assignment"))
        .isEqualTo(result.get("assignment"));
    assertThat(Tandem.run("evaluate", WIFI, "--assignment", folder, "--json").json().get("cost"))
        .isEqualTo(result.get("cost"));
    for (Path answer : List.of(values, folder.resolve("result.json"))) {
      assertThat(Tandem.run("evaluate", WIFI, answer).err())
          .contains("Put --assignment")
          .hasLineCount(1);
    }
  }
}
