package dev.tandem.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.oracle.Simulation;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Cost;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Public files with known answers, read where they lie beside the repository. */
@Tag("extra")
@Tag("shared")
class SharedProblemsTest {
  private static final Path PROBLEMS = Path.of("../../shared/problems");
  private static final String KNOWN_NOTES = ".*(noise_level|rounded to|uses \\^).*";

  record Row(
      String file,
      String colors,
      String objective,
      String cost,
      String violations,
      String assignment) {
    Problem read() {
      return ProblemFiles.read(
          PROBLEMS.resolve(file),
          colors.isEmpty() ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(colors)));
    }
  }

  static Stream<Row> meaningful() throws IOException {
    return Files.readAllLines(PROBLEMS.resolve("EXPECTED.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(cells -> new Row(cells[0], cells[1], cells[2], cells[3], cells[4], cells[6]))
        .filter(row -> !row.objective().isEmpty());
  }

  static Stream<Row> withAssignments() throws IOException {
    return meaningful().filter(row -> !row.assignment().isEmpty());
  }

  @ParameterizedTest
  @MethodSource("withAssignments")
  void theListedAssignmentHasTheListedCostEvenAfterConversion(Row row, @TempDir Path directory) {
    Problem problem = row.read();
    int[] assignment = AssignmentFiles.read(PROBLEMS.resolve(row.assignment()), problem);
    Cost cost = problem.cost(assignment);
    assertThat(problem.objective().name()).isEqualToIgnoringCase(row.objective());
    assertThat(cost.violations()).isEqualTo(Long.parseLong(row.violations()));
    if (!row.cost().isEmpty()) {
      assertThat(cost.value()).isEqualByComparingTo(row.cost());
    }
    Path yaml = directory.resolve("p.yaml");
    ProblemFiles.write(problem, yaml);
    assertThat(ProblemFiles.read(yaml).cost(assignment)).isEqualTo(cost);
  }

  @ParameterizedTest
  @MethodSource("meaningful")
  void bothAlgorithmsEndTwoOpt(Row row) {
    Problem problem = row.read();
    for (String algorithm : List.of("lamdls2", "mgm2")) {
      Result result = Simulation.of(problem).algorithm(algorithm).seed(1).solve();
      assertThat(result.status()).as(algorithm).isEqualTo(Status.CONVERGED);
      assertThat(result.cost()).isEqualTo(problem.cost(result.values()));
      assertThat(isTwoOpt(problem, result.values())).as(algorithm).isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource("meaningful")
  void aCleanFileHearsOfNoSlip(Row row) {
    if (row.file().matches("(pydcop|xcsp)/.*")) {
      assertThat(row.read().notes()).allMatch(note -> note.matches(KNOWN_NOTES));
    }
  }

  @Test
  void theCheckTellsOneOptFromTwoOpt() {
    Problem problem = Samples.read("p.wcsp", "p 2 2 1 9\n2 2\n2 0 1 5 2\n0 0 1\n1 1 0");
    assertThat(isTwoOpt(problem, new int[] {0, 1})).isFalse();
    assertThat(isTwoOpt(problem, new int[] {0, 0})).isFalse();
    assertThat(isTwoOpt(problem, new int[] {1, 1})).isTrue();
  }

  @Test
  void filesWithoutAMeaningAreRefusedByNameAndCause() {
    assertThatThrownBy(() -> ProblemFiles.read(PROBLEMS.resolve("pydcop/dcop_format.yml")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("dcop_format.yml:99: constraint c2")
        .hasMessageContaining("names ext_var, which is not a variable");
    assertThatThrownBy(
            () -> ProblemFiles.read(PROBLEMS.resolve("pydcop/graph_coloring1_func.yaml")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(
            "graph_coloring1_func.yaml:30: constraint diff_2_3: its source ./external_python_constraints.py: no such file");
  }

  @Test
  void theBareListIsTheQueensGraph() {
    Problem queens =
        ProblemFiles.read(PROBLEMS.resolve("dimacs/headerless_queen7_7.col"), OptionalInt.of(7));
    assertThat(queens.variables()).hasSize(49);
    assertThat(queens.constraints()).hasSize(476);
  }

  /** Tries every value of each variable, and every pair of values of each two in a constraint. */
  private static boolean isTwoOpt(Problem problem, int[] assignment) {
    Map<List<Integer>, List<Constraint>> touching = new HashMap<>();
    for (Constraint constraint : problem.constraints()) {
      for (int i = 0; i < constraint.arity(); i++) {
        for (int j = 0; j < constraint.arity(); j++) {
          if (constraint.variable(i) <= constraint.variable(j)) {
            List<Integer> pair = List.of(constraint.variable(i), constraint.variable(j));
            touching.computeIfAbsent(pair, unused -> new ArrayList<>()).add(constraint);
          }
        }
      }
    }
    Map<Integer, long[]> alone = new HashMap<>();
    touching.forEach(
        (pair, constraints) -> {
          if (pair.get(0).equals(pair.get(1))) {
            alone.put(pair.get(0), changes(problem, constraints, assignment, pair.get(0)));
          }
        });
    return alone.values().stream().flatMapToLong(Arrays::stream).allMatch(change -> change >= 0)
        && touching.entrySet().stream()
            .filter(entry -> !entry.getKey().get(0).equals(entry.getKey().get(1)))
            .noneMatch(
                entry ->
                    pairImproves(problem, assignment, entry.getKey(), entry.getValue(), alone));
  }

  private static boolean pairImproves(
      Problem problem,
      int[] assignment,
      List<Integer> pair,
      List<Constraint> both,
      Map<Integer, long[]> alone) {
    int one = pair.get(0);
    int other = pair.get(1);
    long[] before = changes(problem, both, assignment, other);
    int[] trial = assignment.clone();
    for (trial[one] = 0; trial[one] < alone.get(one).length; trial[one]++) {
      // With the first moved, only the constraints on both change what the second's move costs.
      long[] after = changes(problem, both, trial, other);
      for (int value = 0; value < after.length; value++) {
        if (alone.get(one)[trial[one]] + (alone.get(other)[value] - before[value] + after[value])
            < 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** How the score of some constraints changes with each value of a variable. */
  private static long[] changes(
      Problem problem, List<Constraint> constraints, int[] assignment, int variable) {
    long[] changes = new long[problem.variables().get(variable).domain().size()];
    int[] trial = assignment.clone();
    for (Constraint constraint : constraints) {
      long now = problem.scoring().score(constraint.function(), constraint.cost(assignment));
      for (trial[variable] = 0; trial[variable] < changes.length; trial[variable]++) {
        changes[trial[variable]] +=
            problem.scoring().score(constraint.function(), constraint.cost(trial)) - now;
      }
    }
    return changes;
  }
}
