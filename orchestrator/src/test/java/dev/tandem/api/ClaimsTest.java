package dev.tandem.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.format.ProblemFiles;
import dev.tandem.optimality.OptimalityCheck;
import dev.tandem.oracle.Simulation;
import dev.tandem.problem.Problem;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a result claims holds for the numbers in the file, and a run ends once it is known. */
class ClaimsTest {
  @TempDir Path folder;

  /** Each constraint is Python, or a table in braces. */
  private Problem read(String objective, int variables, int largest, List<String> constraints)
      throws IOException {
    String text =
        "name: p\nobjective: %s\ndomains:\n  d: {values: [0 .. %d]}\nvariables:\n"
                .formatted(objective, largest)
            + join(variables, "", i -> "  v" + i + ": {domain: d}\n")
            + "constraints:\n"
            + join(
                constraints.size(),
                "",
                i ->
                    (constraints.get(i).startsWith("{")
                            ? "  c%d: %s\n"
                            : "  c%d: {type: intention, function: \"%s\"}\n")
                        .formatted(i, constraints.get(i)));
    return ProblemFiles.read(Files.writeString(folder.resolve("p.yaml"), text));
  }

  private static String join(int count, String between, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(between));
  }

  private static Result auto(Problem problem) {
    return Simulation.of(problem).algorithm("auto").solve();
  }

  private static void assertOptimal(Result result, String cost) {
    assertThat(result.cost().value()).isEqualByComparingTo(cost);
    assertThat(result.cost().violations()).isZero();
    assertThat(result.optimality()).isEqualTo("optimal");
    assertThat(result.bound()).contains(result.cost().value());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2e18 if v0 == v1 else 0",
        "1e18 if v0 == v1 else 0.0003 * v0 * v1",
        "{type: extensional, variables: [v0, v1], default: 0.00007, values: {1.0e+18: 0 0 | 1 1, 0: 0 1}}"
      })
  void hugePenaltiesBesideSmallDecimalsAreSolvedExactly(String apart) throws IOException {
    Problem problem = read("min", 2, 2, List.of(apart, "0.00002 * v0", "0.00001 * v1"));
    assertOptimal(auto(problem), "0.00001");
    assertOptimal(Solver.of(problem).algorithm("dpop").mode(Mode.EMBEDDED).solve(), "0.00001");
    assertThat(problem.cost(new int[] {1, 1}).value().toPlainString()).endsWith("000000000.00003");
    assertThat(problem.notes()).isEmpty();
  }

  @Test
  void soIsAHugePenaltyInAFormulaThatIsTooLargeForATable() throws IOException {
    List<String> costs = List.of("-1e18 * max(0, min(2, v0 + 2 - v1))", "-0.001 * v1");
    assertOptimal(auto(read("max", 2, 400, costs)), "-0.002");
  }

  @Test
  void anAnswerOnRoundedCostsIsNotOptimalAndItsCostIsExact() throws IOException {
    // Costs of every size leave no gap to close.
    List<String> costs =
        IntStream.range(0, 16)
            .mapToObj(i -> i == 0 ? "0.00001 * (3 - v0)" : (long) Math.pow(9.1, i) + " * v1")
            .collect(Collectors.toList());
    costs.addAll(List.of("0.0007 * v1", "0.013 * v1", "0.17 * v1", "1.3 * v1", "3.3 * v1 * v0"));
    Problem problem = read("min", 2, 2, costs);
    Result result = Simulation.of(problem).algorithm("dpop").solve();
    int first = result.values()[0];
    assertThat(result.cost().value()).isEqualTo(BigDecimal.valueOf(3 - first, 5));
    assertThat(result.optimality()).isEqualTo(first == 2 ? "2-opt" : "none");
    assertThat(result.bound()).contains(BigDecimal.ZERO);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("not called optimal"));
    assertThat(OptimalityCheck.level(problem, new int[] {1, 0}, 2)).isZero();
    assertThat(OptimalityCheck.level(problem, new int[] {2, 0}, 2)).isEqualTo(2);
  }

  @Test
  void decimalsThatAFormulaLosesLeaveNoClaim() throws IOException {
    Result result = auto(read("min", 2, 400, List.of("1e15 if v0 == v1 else 5 + 0.0001 * v0")));
    assertThat(result.optimality()).isEqualTo("none");
    assertThat(result.bound().orElse(BigDecimal.ZERO)).isLessThanOrEqualTo(new BigDecimal(5));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("no optimality"));
  }

  @Test
  void endlessDecimalsKeepTheirClaimUnlessTheyVanish() throws IOException {
    assertOptimal(auto(read("min", 2, 2, List.of("(1 + v0 + v1) / 3"))), "0.333333333333");
    assertThat(auto(read("min", 2, 2, List.of("1e-13 / (3 + v0 + v1)"))).optimality())
        .isEqualTo("none");
  }

  @ParameterizedTest
  @ValueSource(strings = {"7 + 100 * max(0, 3 - %s)", "7 + (3 - %s) ** 2"})
  void aBoundIsAtLeastWhatIsPlain(String shortfall) throws IOException {
    String cost = shortfall.formatted("(" + join(30, " + ", i -> "v" + i) + ")");
    for (String sign : List.of("", "-")) {
      List<String> costs = List.of(sign + "abs(" + cost + ")", sign + "v0");
      Result result = auto(read(sign.isEmpty() ? "min" : "max", 30, 1, costs));
      assertOptimal(result, sign + 7);
    }
  }

  @Test
  void aNegativeBoundNeedsANegativeCost() throws IOException {
    String sum = "(" + join(30, " + ", i -> "v" + i) + ")";
    Problem never = read("min", 30, 1, List.of("3 - %s if %s < 3 else 1".formatted(sum, sum)));
    Result searched = Simulation.of(never).algorithm("auto").rounds(12).solve();
    assertThat(searched.bound().orElse(BigDecimal.ZERO)).isNotNegative();
    Problem some = read("min", 30, 1, List.of("3 - %s if %s > 3 else 1".formatted(sum, sum)));
    assertThat(Simulation.of(some).algorithm("auto").rounds(12).solve().bound())
        .contains(BigDecimal.valueOf(-27));
  }

  @Test
  void aChainOnLargeDomainsIsSolvedAndTakenToTwoOpt() throws IOException {
    List<String> costs =
        List.of(
            "abs(v0 - 70)",
            "2.5 * abs(v1 - v0 - 900)",
            "0 if v2 >= v1 + 40 else float('inf')",
            "v2");
    Problem problem = read("min", 3, 6000, costs);
    assertOptimal(auto(problem), "1010");
    Result local = Simulation.of(problem).solve();
    assertThat(local.optimality()).isEqualTo("2-opt");
    assertThat(local.warnings()).isEmpty();
  }

  @Test
  void domainsThatAreTooLargeForPairsAreNamedAtOnce() throws IOException {
    Problem problem = read("min", 2, 40_000, List.of("v0 * v1 % 977"));
    assertThat(Solver.of(problem).plan().warnings())
        .singleElement()
        .asString()
        .contains("c0", "dsa");
    assertThat(Solver.of(problem).algorithm("dsa").plan().warnings()).isEmpty();
  }

  @Test
  void aSearchOfFewAssignmentsEndsSoon() throws IOException {
    List<String> odd =
        IntStream.range(0, 5)
            .mapToObj(i -> "v%d if v%d != v%d else float('inf')".formatted(i, i, (i + 1) % 5))
            .toList();
    Result result =
        Simulation.of(read("min", 5, 1, odd)).algorithm("auto").param("exact", "no").solve();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.cost().violations()).isEqualTo(1);
    assertThat(result.end().rounds()).isLessThan(100);
  }

  /** Of sixteen values, fourteen have a partner. */
  @Test
  void pairsThatAPenaltyTiesMoveTogether() throws IOException {
    List<String> costs =
        IntStream.range(0, 18)
            .mapToObj(
                i ->
                    i < 9
                        ? "0 if v%d - v%d == 2 else 500".formatted(i + 9, i)
                        : "0 if abs(v%d - v%d) > 6 else 1".formatted(i, (i + 1) % 9))
            .toList();
    Result result =
        Simulation.of(read("min", 18, 15, costs))
            .algorithm("auto")
            .param("exact", "no")
            .rounds(20)
            .solve();
    assertThat(result.methods().toString()).contains("merged");
    assertThat(result.cost().value()).isZero();
  }

  @Test
  void tiesAreUndoneIfBreakingOneMayPay() throws IOException {
    List<String> costs =
        List.of(
            "0 if v0 == v1 else 900",
            "v0 if v0 < 2 else 1000",
            "v1 if v1 > 2 else 1000",
            // A triangle that the bound cannot see through.
            "1 if v0 == 4 and v2 == 0 else 0",
            "1 if v2 % 2 == v3 % 2 else 0",
            "1 if v3 % 2 == v4 % 2 else 0",
            "1 if v4 % 2 == v2 % 2 else 0");
    Result result =
        Simulation.of(read("min", 5, 4, costs)).algorithm("auto").param("exact", "no").solve();
    assertThat(result.cost().value()).isEqualByComparingTo("904");
    assertThat(result.methods().toString()).doesNotContain("merged");
  }
}
