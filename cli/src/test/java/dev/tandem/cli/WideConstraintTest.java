package dev.tandem.cli;

import static dev.tandem.cli.Tandem.until;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tandem.cli.Tandem.Outcome;
import dev.tandem.cli.Tandem.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands do and say when a constraint's pairs are too many. */
class WideConstraintTest {
  private static final Pattern LISTENING = Pattern.compile("listening on ([0-9.]+:[0-9]+)");

  @TempDir Path folder;

  private static String each(int count, String format, String separator) {
    return IntStream.range(0, count).mapToObj(format::formatted).collect(joining(separator));
  }

  /** Each variable has so many values, and their sum should be at least 1. */
  private Path sum(int width, int values) throws IOException {
    return Files.writeString(
        folder.resolve("sum.yaml"),
        """
        name: wide
        objective: min
        domains:
          amount: {values: [0 .. %d]}
        variables:
        %s
        constraints:
          budget: {type: sum, at_least: 1, terms: [%s]}
        """
            .formatted(
                values - 1,
                each(width, "  x%1$d: {domain: amount, cost_function: x%1$d}", "\n"),
                each(width, "x%d", ", ")));
  }

  private Path best(int width) throws IOException {
    String zeros = each(width, "\"x%d\": 0", ", ");
    return Files.writeString(
        folder.resolve("a.json"), "{" + zeros.replaceFirst(": 0", ": 1") + "}");
  }

  private Running inHeap(String size, Object... args) throws IOException {
    return Tandem.start(folder, List.of("-Xmx" + size), List.of(), Main.class.getName(), args);
  }

  @Test
  void evaluateChecksSingleChangesOfAWideSumInASmallHeap() throws Exception {
    try (Running run = inHeap("256m", "evaluate", sum(3000, 2), "--assignment", best(3000))) {
      Outcome outcome = run.await();

      assertThat(outcome.out()).containsPattern("optimality +1-opt");
      assertThat(outcome.err()).contains("no change of two", "budget, with 3000 variables");
    }
  }

  @Test
  void autoSolvesAWideSumAndAWideClauseInASmallHeap() throws Exception {
    String literals = IntStream.rangeClosed(1, 3000).mapToObj(n -> n + " ").collect(joining());
    String allButOneFalse = IntStream.range(1, 3000).mapToObj(n -> -n + " 0\n").collect(joining());
    Path clause =
        Files.writeString(
            folder.resolve("c.cnf"), "p cnf 3000 3000\n" + literals + "0\n" + allButOneFalse);
    for (Map.Entry<Path, Integer> optimum : Map.of(sum(3000, 2), 1, clause, 0).entrySet()) {
      try (Running run =
          inHeap("256m", "solve", optimum.getKey(), "--algorithm=auto", "--rounds=30", "--json")) {
        JsonNode result = run.await().json();

        assertThat(result.get("violations").asInt()).isZero();
        assertThat(result.get("cost").asInt()).isEqualTo(optimum.getValue());
      }
    }
  }

  @Test
  void evaluateLeavesALongSearchOfPairsUntilItIsAskedFor() throws IOException {
    Path problem = sum(30, 500);
    Outcome unasked = Tandem.run("evaluate", problem, "--assignment", best(30));
    Outcome asked = Tandem.run("evaluate", problem, "--assignment", best(30), "--up-to", 2);

    assertThat(unasked.out()).containsPattern("optimality +1-opt");
    assertThat(unasked.err()).contains("--up-to 2");
    assertThat(asked.out()).containsPattern("optimality +2-opt");
    assertThat(asked.err()).isEmpty();
  }

  @Test
  void linksThatCannotFitInTheHeapAreRefused() throws Exception {
    try (Running run = inHeap("256m", "solve", sum(3000, 2))) {
      Outcome outcome = run.await();

      assertThat(outcome.status()).isEqualTo(2);
      assertThat(outcome.err()).contains("budget, with 3,000 variables", "--algorithm auto");
    }
  }

  @Test
  void linksWhoseMessagesFillTheHeapAreBlamedToo() throws Exception {
    try (Running run = inHeap("48m", "solve", sum(700, 2), "--mode", "sim")) {
      assertThat(run.await().err()).contains("budget, with 700 variables", "--algorithm auto");
    }
  }

  @Test
  void linksThatCannotFitOnANodeAreRefused() throws Exception {
    try (Running node = inHeap("32m", "node", "--listen=127.0.0.1:0")) {
      until("a node listens", () -> LISTENING.matcher(Files.readString(node.out())).find());
      String address =
          LISTENING.matcher(Files.readString(node.out())).results().toList().get(0).group(1);
      Outcome outcome = Tandem.run("solve", sum(1000, 2), "--cluster", address);

      assertThat(outcome.status()).as(outcome.err()).isEqualTo(2);
      assertThat(outcome.err()).contains("of node " + address, "budget", "--algorithm auto");
    }
  }

  @Test
  void theDefaultAlgorithmPointsToAuto() throws IOException {
    Path problem = sum(12, 2);

    assertThat(Tandem.run("solve", problem, "--mode", "sim").out()).contains("--algorithm auto");
    assertThat(Tandem.run("solve", problem, "--mode", "sim", "--algorithm", "mgm").out())
        .doesNotContain("--algorithm auto");
  }
}
