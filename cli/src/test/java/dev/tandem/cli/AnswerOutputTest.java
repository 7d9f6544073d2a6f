package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tandem.answer.Answer;
import dev.tandem.format.ProblemFiles;
import dev.tandem.problem.Problem;
import dev.tandem.statistics.NumberText;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The answer in the terminal, in the report and in the stored files. */
class AnswerOutputTest {
  @TempDir Path folder;

  private static List<String> textOfStart(Path file, Map<Integer, List<Double>> prices) {
    Problem problem = ProblemFiles.read(file);
    int[] values = problem.variables().stream().mapToInt(one -> one.initial().orElse(0)).toArray();
    StringWriter text = new StringWriter();
    AnswerText.write(Answer.of(problem, values, prices).orElseThrow(), new PrintWriter(text));
    return text.toString().lines().toList();
  }

  private Tandem.Outcome solve(Path problem, String algorithm, int rounds) {
    Tandem.Outcome outcome =
        Tandem.run(
            "solve",
            problem,
            "--mode=sim",
            "--seed=1",
            "--algorithm=" + algorithm,
            "--rounds=" + rounds,
            "--out",
            folder.resolve("out"));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome;
  }

  @Test
  void theTerminalShowsASmallGrid() throws IOException {
    assertThat(textOfStart(AnswerProblems.rota(folder, 3, 12), Map.of(11, List.of(-12.0))))
        .containsExactly(
            "load        cover_11: 2 against at least 3, price -12",
            "load        cover_10: 2 against at least 3",
            "load        cover_9: 2 against at least 3",
            "assignment",
            "     0  1  2  3  4  5  6  7  8  9  10 11",
            "  n0 e  l  .  e  l  .  e  l  .  e  l  .",
            "  n1    .  e  l  .  e  l  .  e  l  .  e",
            "  n2       l  .  e  l  .  e  l  .  e  l",
            "  (e is early, l is late, . is free)");
  }

  @Test
  void theTerminalShowsOnlyACornerOfALargeAnswer() throws IOException {
    assertThat(textOfStart(AnswerProblems.rota(folder, 30, 84), Map.of()))
        .hasSizeLessThan(20)
        .allMatch(line -> line.length() <= 120)
        .endsWith("  and 18 more rows, 27 more columns; see --json or --out");
    assertThat(textOfStart(AnswerProblems.knapsack(folder, 100), Map.of()))
        .hasSize(4)
        .startsWith("load        budget: 200 against at most 200")
        .anyMatch(line -> line.endsWith("and 44 more = 1"));
  }

  @Test
  void theReportStartsWithTheAnswerAndIsDrawnAgainWithoutTheProblem() throws IOException {
    Path problem = AnswerProblems.shop(folder, 12);
    assertThat(solve(problem, "dsa", 1).out())
        .contains("assignment", "<img src")
        .doesNotContain("\u001b");
    Path report = folder.resolve("out/report.html");
    String page = Files.readString(report);
    assertThat(page)
        .containsSubsequence(
            "not feasible",
            "<h2>The answer",
            "lathe &lt;img src=x&gt;",
            "<h2>Load over time",
            "<h2>Broken hard",
            "<h2>Shared sums",
            "<h2>Convergence",
            "<h2>Settings")
        .doesNotContain("<img");
    Files.delete(problem);
    Files.delete(report);
    assertThat(Tandem.run("report", folder.resolve("out")).status()).isZero();
    String again = Files.readString(report);
    assertThat(again.substring(0, again.indexOf("<h2>Convergence")))
        .isEqualTo(page.substring(0, page.indexOf("<h2>Convergence")));
  }

  @Test
  void pricesAreStoredByNameAndShown() throws IOException {
    Path problem =
        Files.writeString(
            folder.resolve("depot.yaml"),
            """
            name: depot
            objective: min
            domains: {start: {values: [3 .. 14]}}
            variables: {%s}
            constraints:
              feeder: {type: cumulative, capacity: 6, tasks: {%s}}
              early: {type: sum, at_most: 8, terms: [%s]}
            """
                .formatted(
                    AnswerProblems.each(
                        24,
                        i -> "v%d: {domain: start, cost_function: %d * v%1$d}".formatted(i, 1 + i)),
                    AnswerProblems.each(24, i -> "v%d: {duration: 2, demand: 1}".formatted(i)),
                    AnswerProblems.each(24, i -> "v%d < 7".formatted(i))));
    String summary = solve(problem, "auto", 60).out();
    JsonNode prices =
        new ObjectMapper().readTree(folder.resolve("out/result.json").toFile()).get("prices");
    assertThat(prices.fieldNames()).toIterable().containsExactly("feeder", "early");
    assertThat(prices.get("feeder")).as("one for each time from 3 to 15").hasSize(13);
    assertThat(prices.get("early").asDouble()).isPositive();
    String price = NumberText.rounded(prices.get("early").asDouble());
    assertThat(summary).contains("against at most 8, price " + price);
    assertThat(folder.resolve("out/report.html"))
        .content()
        .contains("price, 0 to ", ">" + price + "<");
  }
}
