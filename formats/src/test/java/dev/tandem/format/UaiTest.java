package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.problem.Problem;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UaiTest {
  private static final String NETWORK =
      "BAYES\n2\n2 3\n2\n1 0\n2 0 1\n\n2\n0.25 0.75\n\n6\n0.5 0.5 0\n0.1 0.2 0.7\n";

  @TempDir Path directory;

  private static double energy(Problem problem, Object... values) {
    return Double.parseDouble(cost(problem, values));
  }

  @Test
  void aCostIsMinusTheLogarithmOfTheProbability() throws IOException {
    Problem problem = read("p.uai", NETWORK);
    assertThat(Math.exp(-energy(problem, 1, 1))).isCloseTo(0.75 * 0.2, within(1e-9));
    assertThat(cost(problem, 0, 2)).endsWith("!");
    assertThat(problem.notes()).singleElement().asString().contains("exp(-cost)");
    GlobalFunctionsTest.assertSurvives(problem);
  }

  @Test
  void readsLogarithmsAndEntriesBeyondADouble() {
    String head = "MARKOV 1 2 1 1 0 2 ";
    assertThat(cost(read("p.LG", head + "-1.5 -inf"), 0)).isEqualTo("1.5");
    assertThat(cost(read("p.LG", head + "-1.5 -inf"), 1)).isEqualTo("0!");
    assertThat(energy(read("p.uai", head + "1e-400 1"), 0))
        .isCloseTo(400 * Math.log(10), within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1\n1 0\n", "1\n1 1 0\n"})
  void evidenceBesideTheFileIsHard(String evidence) throws IOException {
    Path file = Files.writeString(directory.resolve("p.uai"), NETWORK);
    Files.writeString(directory.resolve("p.uai.evid"), evidence);
    Problem problem = ProblemFiles.read(file);
    assertThat(cost(problem, 1, 2)).endsWith("!");
    assertThat(energy(problem, 1, 0)).isCloseTo(-Math.log(0.075), within(1e-8));
    assertThat(problem.notes()).last().asString().contains("p.uai.evid fixes 1");
    Files.writeString(directory.resolve("p.uai.evid"), "2\n1 0\n");
    assertThatThrownBy(() -> ProblemFiles.read(file)).hasMessageContaining("p.uai.evid: expected");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          1 0 3 1 1 1    @ declares 3 entries, but its scope has 2
          1 0 2 1 -1     @ name the file .LG
          1 0 2 1 0,5    @ decimal point
          1 0 2 1        @ the file ends
          1 0 2 1 1 1    @ follows the 1 tables
          1 1 2 1 1      @ there is no variable 1
          2 0 0 4        @ twice
          """)
  void refusesWithTheLine(String rest, String cause) {
    assertRefused("p.uai", "MARKOV\n1 2 1\n" + rest)
        .hasMessageStartingWith("p.uai:3: ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "p.uai, p.evid",
    "p.uai, p.uai.evid.gz",
    "p.uai.gz, p.evid.gz",
    "p.uai.gz, p.uai.gz.evid",
    "P.UAI, p.uai.EVID",
    "p.uai, p.uai.evid.txt",
    "p (1).uai, p (1).evidence",
    "p, p.evid"
  })
  void evidenceIsFoundUnderEachOfItsNames(String network, String evidence) throws IOException {
    Problem problem = ProblemFiles.read(withEvidence(network, evidence));
    assertThat(cost(problem, 1, 1)).endsWith("!");
    assertThat(problem.notes()).hasSize(2).last().asString().contains(evidence + " fixes 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"p.2.evid", "p.uai.evid.zip", "p_evid.txt"})
  void otherEvidenceIsNamed(String evidence) throws IOException {
    Problem problem = ProblemFiles.read(withEvidence("p.uai", evidence));
    assertThat(cost(problem, 1, 1)).doesNotEndWith("!");
    assertThat(problem.notes()).last().asString().contains(evidence + " is not applied");
  }

  private Path withEvidence(String network, String evidence) throws IOException {
    Files.writeString(directory.resolve("p2.uai.evid"), "1 0 0");
    try (OutputStream raw = Files.newOutputStream(directory.resolve(evidence));
        OutputStream out = evidence.endsWith(".gz") ? new GZIPOutputStream(raw) : raw) {
      out.write("# seen\n1 1 0\n".getBytes(UTF_8));
    }
    return Files.writeString(directory.resolve(network), NETWORK);
  }

  @Test
  void rowsThatAreNoDistributionAreNoted() {
    assertThat(read("p.uai", NETWORK.replace("0.2 0.7", "0.2 0.2")).notes().toString())
        .contains("p.uai:11: table f1 has rows that sum to 0.5", "unnormalised probability");
  }
}
