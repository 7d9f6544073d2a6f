package dev.tandem.cli;

import static dev.tandem.cli.Commands.expect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.experiment.Studies;
import dev.tandem.format.AssignmentFiles;
import dev.tandem.format.ProblemFiles;
import dev.tandem.problem.Problem;
import dev.tandem.statistics.AssignmentCsv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AssignmentCsvTest {
  private static final String SHIFTS =
      """
      objective: min
      domains: {shift: {values: [early, late]}, hours: {values: [-1, 0.5, 2]}}
      variables: {mon: {domain: shift}, extra: {domain: hours}}
      constraints:
        wish: {function: (0 if mon == 'late' else 10) + extra}
      distribution: {ana: [mon], "=ben": [extra]}
      """;

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aRunWritesItsAnswerAndOtherCommandsReadIt() throws IOException {
    Path problem = file("p.yaml", SHIFTS);
    Path table = folder.resolve("out/assignment.csv");
    expect(0, "solve", problem, "--mode=sim", "--out", folder.resolve("out"));
    assertThat(table).hasContent("variable,owner,value\nmon,ana,late\nextra,'=ben,-1\n");
    assertThat(expect(0, "evaluate", problem, "--assignment", table).out())
        .contains("cost        -1");

    Files.writeString(table, Files.readString(table).replace("late", "early"));
    expect(0, "solve", problem, "--mode=sim", "--start", table, "--out", folder.resolve("next"));
    assertThat(Studies.column(folder.resolve("next/snapshots.csv"), "cost")).startsWith("9");
  }

  @Test
  void everyValueComesBackAsItselfAndNoneIsAFormula() throws IOException {
    Problem problem =
        ProblemFiles.read(
            file(
                "p.yaml",
                """
                objective: min
                domains:
                  d:
                    values: [1, "1", -2, "-2", 0.25, "007", 9:00, true, "true", null, "null", [1, a b],
                      "[1]", [1], "", "a", "a ", " a", "a,b", "a;b", "a\\nb", "\\"a\\"", "=A1", "'=A1",
                      "'s", "@x", "#1", "日本", 12345678901.000001]
                variables: {"=x": {domain: d}, "#y, z": {domain: d}}
                """));
    Path table = folder.resolve("assignment.csv");
    int size = problem.variables().get(0).domain().size();
    for (int index = 0; index < size; index++) {
      int[] values = {index, size - 1 - index};
      AssignmentCsv.store(problem, values, folder);
      assertThat(AssignmentFiles.read(table, problem))
          .as(Files.readString(table))
          .isEqualTo(values);
      for (CSVRecord row : Studies.rows(table)) {
        assertThat(row.toList()).noneMatch(cell -> cell.matches("(?s)\\s*([=+@]|-\\D).*"));
      }
    }
  }

  @Test
  void aTableIsReadAsSpreadsheetsSaveIt() throws IOException {
    Problem problem = ProblemFiles.read(file("p.yaml", SHIFTS));
    for (String text :
        List.of(
            "\uFEFFVariable;Owner;Value\r\nextra;ben;0,5\r\nmon;ana;late\r\n;;\r\n",
            "value\tvariable\tnote\n late \tmon\t\n0.50\textra\tok",
            "\"variable\",\"value\"\n\n\"mon\",\"late\"\nextra,0.5,\n")) {
      assertThat(AssignmentFiles.read(file("a.txt", text), problem)).as(text).containsExactly(1, 1);
    }
    Path titled = file("a.csv", "Week 12\n\nvariable,value\nmon,late\nextra,0.5\n");
    assertThat(AssignmentFiles.read(titled, problem)).containsExactly(1, 1);
  }

  @Test
  void aMistakeIsNamedWithItsLine() throws IOException {
    Path problem = file("p.yaml", SHIFTS);
    for (List<String> mistake :
        List.of(
            List.of("mon,late\nextra,2\n", "a.csv: the header needs"),
            List.of("variable,owner\nmon,ana\n", "a.csv:1: the header needs"),
            List.of("", "a.csv: the header needs"),
            List.of("variable,value\nmon,lat\nextra,2\n", "a.csv:2: 'lat' is outside the domain"),
            List.of("variable,value\nmon,late\nextra,0,5\n", "a.csv:3: this row has 3 cells"),
            List.of("variable,value\nmon,late\nmon,early\n", "a.csv:3: duplicate key 'mon'"),
            List.of("variable,value\nmon,late\n", "no value for variable extra"))) {
      assertThat(
              expect(2, "evaluate", problem, "--assignment", file("a.csv", mistake.get(0))).err())
          .contains(mistake.get(1));
    }
  }
}
