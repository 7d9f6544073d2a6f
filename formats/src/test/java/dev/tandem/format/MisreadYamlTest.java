package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** YAML that means something other than what Tandem solves. */
class MisreadYamlTest {
  @TempDir Path folder;

  private static String file(String domain, String function) {
    return """
        objective: min
        domains: {d: {%s}}
        variables: {x: {domain: d}, y: {domain: d}}
        constraints: {f: {function: "%s"}}
        """
        .formatted(domain, function);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "type: continuous, values: [0, 1]",
        "type: Real, values: [-1.5, 4]",
        "type: interval, values: [2, 9]",
        "type: continuous, range: [0, 5]",
        "min: 0, max: 5"
      })
  void theEndsOfADomainAreNotItsValues(String domain) {
    assertRefused("p.yaml", file(domain, "x + y"))
        .hasMessageContainingAll("p.yaml:2: ", "continuous domains are not solved", "[0 .. 10]");
  }

  @Test
  void listedValuesAreTriedWhateverTheType() {
    assertThat(read("p.yaml", file("type: continuous, values: [0 .. 4]", "x + y")).notes())
        .singleElement()
        .asString()
        .contains("Only its listed values");
    assertThat(read("p.yaml", file("type: level, values: [0, 4]", "x + y")).notes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"(x - y).days", "x.weekday() + y.day", "abs(x - y)"})
  void datesAreSaidToBeText(String function) {
    assertRefused("p.yaml", file("values: [2030-01-31, 2030-02-02]", function))
        .hasMessageContaining("keeps dates such as 2030-01-31 as text");
  }

  private List<String> notesAfter(String second) throws IOException {
    return ProblemFiles.read(
            List.of(
                Files.writeString(folder.resolve("a.yaml"), file("values: [1]", "x + y")),
                Files.writeString(folder.resolve("b.yaml"), second)))
        .notes();
  }

  @Test
  void aScenarioAfterAProblemIsNamed() throws IOException {
    assertThat(notesAfter("inputs: {seed: 1}\nevents:\n- {id: w, delay: 1}"))
        .singleElement()
        .asString()
        .contains("pyDCOP scenario");
  }

  @Test
  void joinedSectionsGetOneNote() throws IOException {
    assertThat(notesAfter("domains: {e: [2]}\nvariables: {z: {domain: e}}"))
        .singleElement()
        .asString()
        .contains("domains is also in", "also share variables");
  }
}
