package dev.tandem.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.BruteForce;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Problems for tests of running nodes, and what a right result looks like. */
public final class Trials {
  public static final ObjectMapper JSON = new ObjectMapper();

  private Trials() {}

  public static Problem problem(int agents, long seed) {
    return new Recipe(Family.UNIFORM, agents).generate(seed);
  }

  public static int[] simulated(Problem problem, long seed) {
    return Solver.of(problem).mode(Mode.SIM).seed(seed).solve().values();
  }

  /** No fault touched the run, so it must have ended where the simulator does. */
  public static void assertUnharmed(Result result) {
    assertThat(result.ending().error()).isEmpty();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.ending().faults()).isEmpty();
    assertThat(result.values()).isEqualTo(simulated(result.plan().problem(), result.plan().seed()));
  }

  /** The assignment of a {@code result.json}, as value indices. */
  public static int[] values(Problem problem, JsonNode result) {
    return problem.variables().stream()
        .mapToInt(variable -> indexOf(variable, result.at("/assignment/" + variable.name())))
        .toArray();
  }

  private static int indexOf(Variable variable, JsonNode value) {
    return IntStream.range(0, variable.domain().size())
        .filter(i -> variable.domain().value(i).toString().equals(value.asText()))
        .findFirst()
        .orElseThrow();
  }

  /** Checks what {@code solve --out} wrote against brute force, and returns the result. */
  public static JsonNode assertTwoOptAndFalling(Problem problem, Path folder) throws IOException {
    JsonNode result = JSON.readTree(folder.resolve("result.json").toFile());
    assertThat(result.get("status").asText()).isEqualTo("converged");
    assertThat(result.get("optimality").asText()).isEqualTo("2-opt");
    List<BigDecimal> curve =
        Files.readAllLines(folder.resolve("snapshots.csv")).stream()
            .skip(1)
            .map(row -> new BigDecimal(row.split(",", -1)[1]))
            .toList();
    assertThat(curve).last().isEqualTo(result.get("cost").decimalValue());
    assertTwoOptAndFalling(problem, values(problem, result), curve);
    return result;
  }

  public static void assertTwoOptAndFalling(Problem problem, int[] values, List<BigDecimal> curve) {
    assertThat(BruteForce.isKOpt(problem, values, 2)).as("2-opt by brute force").isTrue();
    assertThat(curve).hasSizeGreaterThan(1).isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(curve.get(curve.size() - 1))
        .isEqualByComparingTo(BruteForce.total(problem, values).cost());
  }
}
