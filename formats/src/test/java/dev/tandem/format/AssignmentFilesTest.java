package dev.tandem.format;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.format.text.TextFile;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AssignmentFilesTest {
  private static int[] read(String json) {
    Problem problem =
        Problem.builder("p", Objective.MIN)
            .variable("assignment", Domain.range(1, 3))
            .variable("format", Domain.of("1", 1, 0.5, true))
            .build();
    return AssignmentFiles.read(
        TextFile.of("a.json", json.replace('\'', '"').getBytes(UTF_16)), problem);
  }

  @Test
  void readsValuesAndResults() {
    assertThat(read("{'format': 1, 'assignment': 3}")).containsExactly(2, 1);
    assertThat(read("{'format': '1', 'assignment': '2'}")).containsExactly(1, 0);
    assertThat(read("{'format': 0.50, 'assignment': 1.0}")).containsExactly(0, 2);
    assertThat(
            read(
                "{'nodes': [{'assignment': {}}], 'assignment': {'assignment': 1, 'format': true}, 'format': 1}"))
        .containsExactly(0, 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          {'format': 1}                        @ a.json: no value for variable assignment
          {'formt': 1}                         @ a.json:1: 'formt' is not a variable of the problem. Did you mean format?
          {'format': 1, 'format': 1}           @ a.json:1: duplicate key 'format'
          {'assignment': 4}                    @ a.json:1: '4' is outside the domain of assignment, 1 to 3
          {'assignment': 1e999999999}          @ a.json:1: '1e999999999' is outside
          {'format': 2, 'assignment': {}}      @ a.json: a result of format 2
          [1, 2]                               @ a.json:1: expected a JSON object
          {'format': 0,5}                      @ a.json:1: not valid JSON
          """)
  void refusesWithTheCause(String json, String message) {
    assertThatThrownBy(() -> read(json))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(message);
  }
}
