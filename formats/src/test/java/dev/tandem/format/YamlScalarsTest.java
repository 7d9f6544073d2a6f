package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.read;
import static dev.tandem.format.Samples.yaml;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.format.text.TextFile;
import dev.tandem.format.yaml.YamlNode;
import dev.tandem.oracle.Simulation;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Problem;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scalars mean what YAML 1.1 says, and results spell them as the file does. */
class YamlScalarsTest {
  /** The values are on line 2. */
  private static String withValues(String values, String constraint) {
    return """
        objective: min
        domains: {d: {values: [%s]}}
        variables: {a: {domain: d}, b: {domain: d}}
        constraints: {c: {%s}}
        """
        .formatted(values, constraint);
  }

  private static TextFile text(String name, String text) {
    return TextFile.of(name, text.getBytes(UTF_8));
  }

  /** The types and values are PyYAML's. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          9:00          @ Long 540           @ 9:00    @ as 540, a number in base 60
          -1:02:03      @ Long -3723         @ -1:02:03 @ as -3723
          1:30.5        @ BigDecimal 90.5    @ 1:30.5  @ as 90.5
          09:00         @ String 09:00       @ 09:00   @ with no leading 0
          9:60          @ String 9:60        @ 9:60    @ as text
          '9:00'        @ String 9:00        @ 9:00    @
          010           @ Long 8             @ 010     @ A leading 0 means octal
          08            @ String 08          @ 08      @ remove the leading 0
          0x1F          @ Long 31            @ 0x1F    @
          0b11          @ Long 3             @ 0b11    @
          0o17          @ String 0o17        @ 0o17    @ as text
          1_000         @ Long 1000          @ 1_000   @
          1e-3          @ String 1e-3        @ 1e-3    @ write 0.001
          1.0e-3        @ BigDecimal 0.0010  @ 0.0010  @
          !!float 010   @ BigDecimal 10.0    @ 10.0    @
          off           @ Boolean false      @ off     @ Put it in quotes
          True          @ Boolean true       @ true    @
          n             @ String n           @ n       @
          2027-01-05    @ String 2027-01-05  @ 2027-01-05 @ pyDCOP reads it as a date
          """)
  void aValueHasItsTypeItsSpellingAndItsNote(
      String written, String meaning, String spelling, String note, @TempDir Path folder) {
    Problem problem = read("p.yaml", withValues(written + ", z", "variables: a, default: 0"));
    Path copy = folder.resolve("copy.yaml");
    ProblemFiles.write(problem, copy);
    for (Problem either : new Problem[] {problem, ProblemFiles.read(copy)}) {
      Domain domain = either.variables().get(0).domain();
      Object value = domain.value(0);
      assertThat(value.getClass().getSimpleName() + " " + value).isEqualTo(meaning);
      assertThat(domain.spelling(0)).hasToString(spelling);
    }
    if (note == null) {
      assertThat(problem.notes()).isEmpty();
    } else {
      assertThat(problem.notes()).singleElement().asString().contains("p.yaml:2: ", note);
    }
  }

  @Test
  void timesSortAsNumbersAndComeBackAsWritten() {
    Problem problem = read("p.yaml", withValues("10:00, 9:00", "function: 0 if a < b else 1"));
    assertThat(Simulation.of(problem).seed(1).solve().assignment())
        .isEqualTo(Map.of("a", "9:00", "b", "10:00"));
    assertThat(AssignmentFiles.read(text("a.json", "{\"a\": \"9:00\", \"b\": 600}"), problem))
        .containsExactly(1, 0);
  }

  @Test
  void consecutiveValuesKeepTheirSpellingsInTablesAndStarts(@TempDir Path folder) {
    String table = "variables: [a, b], default: 0, values: {5: 010 07}";
    String file = withValues("07, 010", table).replace("a: {", "a: {initial_value: 010, ");
    ProblemFiles.write(read("p.yaml", file), folder.resolve("copy.yaml"));
    Problem copy = ProblemFiles.read(folder.resolve("copy.yaml"));
    assertThat(cost(copy, "010", "07")).isEqualTo("5");
    assertThat(copy.variables().get(0).initial()).hasValue(1);
    assertThat(ProblemFiles.write(copy, folder.resolve("copy.xml")))
        .anyMatch(note -> note.contains("cannot hold spellings"));
  }

  @Test
  void aWordOfATupleIsTheTextBeforeItIsAnotherSpellingOfANumber() {
    Problem problem =
        read("p.yaml", withValues("8, '010'", "variables: [a, b], default: 0, values: {5: 010 8}"));
    assertThat(cost(problem, "010", 8) + cost(problem, 8, 8)).isEqualTo("50");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          default: 0, values: {010: 0}       @ 8  @ A leading 0 means octal
          default: -010                      @ -8 @ A leading 0 means octal
          default: 1:30                      @ 90 @ base 60
          default: 0x10                      @ 16 @
          default: 0, values: {'010': 0}     @ 10 @
          default: 0, values: {1: 0, 1.0: 1} @ 1  @ pyDCOP would keep only the last
          """)
  void costsAreYamlsNumbers(String table, String cost, String note) {
    Problem problem = read("p.yaml", yaml("t: {variables: x, " + table + "}"));
    assertThat(cost(problem, 0, 0, "R")).isEqualTo(cost);
    assertThat(problem.notes()).hasSize(note == null ? 0 : 1).allMatch(n -> n.contains(note));
  }

  @Test
  void aRepeatedValueCountsOnce() {
    Problem problem = read("p.yaml", withValues("0, 1, 1.0", "function: a + b"));
    assertThat(problem.variables().get(0).domain().size()).isEqualTo(2);
    assertThat(problem.notes()).singleElement().asString().contains("1.0 repeats");
  }

  @Test
  void aFailureOverMixedTimesSaysWhyTheyAreMixed() {
    assertRefused("p.yaml", withValues("09:00, 10:00", "function: 0 if a < b else 1"))
        .hasMessageStartingWith("p.yaml:4: constraint c")
        .hasMessageContaining("YAML reads 09:00 as text and other values as numbers");
  }

  @Test
  void base60IsNoNumberInAPlanOrAnAssignment() {
    assertThatThrownBy(() -> YamlNode.read(text("plan.yaml", "seeds: 1:30")).get("seeds").integer())
        .hasMessageContaining("should be a whole number");
    Problem problem = read("p.yaml", withValues("0 .. 99", "function: a + b"));
    assertThatThrownBy(
            () -> AssignmentFiles.read(text("a.json", "{\"a\": \"1:30\", \"b\": 0}"), problem))
        .hasMessageContaining("'1:30' is outside the domain");
  }

  @Test
  void aVariableBesideTheAssignmentIsNotSkipped() {
    Problem problem = read("p.yaml", withValues("0, 1", "function: a + b"));
    String json = "{\"assignment\": {\"a\": 0, \"b\": 0}, \"a\": 1}";
    assertThatThrownBy(() -> AssignmentFiles.read(text("a.json", json), problem))
        .hasMessageContaining("variable 'a' is outside 'assignment'");
  }
}
