package dev.tandem.format;

import static dev.tandem.format.Samples.cost;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.format.text.TextFile;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Problem;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ListValuesTest {
  private static final String FILE =
      """
      objective: min
      domains: {d: {values: [[0, 1.5], ['a b|', [true, null]], null, 'None', '[0,1.5]', []]}}
      variables: {x: {domain: d, initial_value: [0, 1.5]}, y: {domain: d}}
      constraints:
        t:
          variables: [x, y]
          default: 0
          values: {1: "[0,1.5] None", 2: "'[0,1.5]' 'None'", 3: "[] []"}
      """;

  @Test
  void listsAndNullSurviveAFileAndStayApartFromTheirSpellings() throws IOException {
    Problem problem = Samples.read("p.yaml", FILE);
    StringWriter text = new StringWriter();
    Format.YAML.write(problem, text);
    for (Problem read : List.of(problem, Samples.read("p.yaml", text.toString()))) {
      assertThat(cost(read, List.of(0, 1.5), Domain.NULL)).isEqualTo("1");
      assertThat(cost(read, "[0,1.5]", "None")).isEqualTo("2");
      assertThat(cost(read, List.of(), List.of())).isEqualTo("3");
      assertThat(read.variables().get(0).initial()).hasValue(0);
      assertThat(read.variables().get(0).domain().value(1))
          .isEqualTo(List.of("a b|", List.of(true, Domain.NULL)));
    }
  }

  @Test
  void anAssignmentSpellsThemInJson() {
    byte[] json = "{\"x\": [\"a b|\", [true, null]], \"y\": null}".getBytes(UTF_8);
    assertThat(AssignmentFiles.read(TextFile.of("a.json", json), Samples.read("p.yaml", FILE)))
        .containsExactly(1, 2);
  }
}
