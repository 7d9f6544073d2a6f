package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tandem.cli.Tandem.Outcome;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExplainTest {
  private static final String HOUSE =
      """
      objective: min
      domains: {d: {values: [1, 2]}}
      variables:
        x: {domain: d}
        y: {domain: d}
        z:
          domain: d
          cost_function: 0.5 * z
        idle: {domain: d}
      constraints:
        "<b>three</b>": {function: x + y + z + 7}
        pair: {function: 4 * x * y}
        nothing: {function: x - y}
        apart: {function: inf if y == z else 0}
      """;

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Outcome explain(Path problem, Object... more) throws IOException {
    Path values = file("a.json", "{\"x\": 1, \"y\": 1, \"z\": 1, \"idle\": 2}");
    return Tandem.run(
        Stream.concat(
                Stream.of("evaluate", problem, "--assignment", values, "--explain"),
                Stream.of(more))
            .toArray());
  }

  @Test
  void itListsConstraintsWithTheirLinesAndSharesTheirCosts() throws IOException {
    Path house = file("p.yaml", HOUSE);

    assertThat(explain(house).out().replace(house.toString(), "p").lines())
        .containsExactly(
            "This answer is not feasible: it breaks 1 hard constraint.",
            "  apart (p:14): y = 1, z = 1",
            "",
            "cost        14.5",
            "violations  1",
            "optimality  none",
            "graph       2 separate parts, the largest of 3 variables; a variable shares at most 4 constraints; --out DIR draws it",
            "",
            "Costliest constraints:",
            "   10  <b>three</b> (p:11): x = 1, y = 1, z = 1",
            "    4  pair (p:12): x = 1, y = 1",
            "  0.5  cost_z (p:8): z = 1",
            "",
            "Cost by agent, with each constraint shared equally among its agents:",
            "  5.333  y (in 1 broken)",
            "  3.833  z (in 1 broken)",
            "  5.334  x",
            "      0  idle");
  }

  @Test
  void aMaximisationPutsFirstWhatMissesMost() throws IOException {
    JsonNode costs =
        explain(file("p.yaml", HOUSE.replace("min", "max")), "--json")
            .json()
            .get("constraint_costs");

    assertThat(costs.findValuesAsText("name"))
        .containsExactly("pair", "<b>three</b>", "nothing", "cost_z");
    assertThat(costs.findValuesAsText("cost")).containsExactly("4", "10", "0", "0.5");
    assertThat(costs.findValuesAsText("at_most")).containsExactly("16", "13", "1", "1");
    assertThat(
            explain(
                    file("p.yaml", HOUSE.replace("min", "max").replace("4 * x * y", "-4 * x * y")),
                    "--out",
                    folder)
                .out())
        .contains("(higher is better)", "-4  of at most -4  pair");
  }

  @Test
  void itsPageKeepsNamesAsTextAndSparesARunsReport() throws IOException {
    Path house = file("p.yaml", HOUSE);
    Tandem.run("solve", house, "--out", folder.resolve("run"));

    assertThat(explain(house, "--out", folder.resolve("page")).status()).isZero();
    assertThat(folder.resolve("page/report.html"))
        .content()
        .contains("&lt;b&gt;three", "<svg", "y and z; apart: broken")
        .doesNotContain("<b>");
    assertThat(explain(house, "--out", folder.resolve("run")).err()).contains("holds a run");
  }

  @ParameterizedTest
  @ValueSource(ints = {36, 900})
  void aReportIsDrawnAgainWithoutTheProblem(int agents) throws IOException {
    Path problem = folder.resolve("p.yaml");
    Tandem.run("generate", "lattice", "--agents", agents, "--seed=1", "--out", problem);
    JsonNode result =
        Tandem.run("solve", problem, "--mode=sim", "--algorithm=mgm", "--json", "--out", folder)
            .json();
    assertCostsSumTo(result, problem, "--assignment", folder.resolve("result.json"));
    String first = Files.readString(folder.resolve("report.html"));
    Files.delete(problem);

    assertThat(Tandem.run("report", folder).err()).isEmpty();

    assertThat(folder.resolve("report.html")).hasContent(first);
    assertThat(first).contains("Costliest constraints", "Cost by agent", "figures/graph.svg");
    assertThat(first.contains("A summary of 900 variables")).isEqualTo(agents == 900);
    Files.writeString(folder.resolve("explanation.json"), "{\"format\": 1");
    assertThat(Tandem.run("report", folder).status()).isZero();
    assertThat(folder.resolve("report.html")).content().contains("explanation.json is damaged");
  }

  /** In the text, and in the JSON, both by constraint and by agent. */
  private static void assertCostsSumTo(JsonNode result, Object... args) {
    List<Object> command = new ArrayList<>(List.of("evaluate", "--explain", "--up-to=1"));
    command.addAll(List.of(args));
    String[] sections = Tandem.run(command.toArray()).out().split("\n\n", -1);
    command.add("--json");
    JsonNode all = Tandem.run(command.toArray()).json();

    List<Stream<String>> lists = new ArrayList<>();
    for (int i = sections.length - 2; i < sections.length; i++) {
      lists.add(sections[i].lines().skip(1).map(line -> line.strip().split(" ", -1)[0]));
    }
    for (String name : List.of("constraint_costs", "agent_costs")) {
      lists.add(all.get(name).valueStream().map(item -> item.get("cost").asText()));
    }
    for (Stream<String> costs : lists) {
      assertThat(costs.map(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add))
          .isEqualByComparingTo(result.get("cost").asText());
    }
    assertThat(all.get("broken_constraints")).hasSize(result.get("violations").asInt());
    assertThat(all.get("broken")).isEqualTo(result.get("broken"));
  }

  static Stream<List<String>> sharedProblems() throws IOException {
    Path problems = Path.of("../../shared/problems");
    return Files.readAllLines(problems.resolve("EXPECTED.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .filter(cells -> !cells[2].isEmpty())
        .map(
            cells ->
                Stream.of(problems.resolve(cells[0]).toString(), "--colors=" + cells[1])
                    .filter(arg -> !arg.endsWith("="))
                    .toList());
  }

  @Tag("extra")
  @Tag("shared")
  @ParameterizedTest
  @MethodSource("sharedProblems")
  void theCostsOfPublicFilesSumToTheResults(List<String> problem) throws IOException {
    List<Object> solve =
        new ArrayList<>(
            List.of("solve", "--mode=sim", "--algorithm=mgm", "--rounds=3", "--seed=1", "--json"));
    solve.addAll(problem);
    Outcome solved = Tandem.run(solve.toArray());

    List<Object> args = new ArrayList<>(problem);
    args.add("--assignment=" + file("result.json", solved.out()));
    assertCostsSumTo(solved.json(), args.toArray());
  }

  @Test
  void withoutAnAssignmentItDescribesTheProblem() throws IOException {
    Path house = file("p.yaml", HOUSE + "  slip: {function: x != y}\n");

    Outcome text = Tandem.run("evaluate", house);
    JsonNode facts = Tandem.run("evaluate", house, "--json").json();

    assertThat(text.status()).isZero();
    assertThat(text.out())
        .contains("4 variables, 6 constraints: 1 hard, 5 soft", "in no constraint: idle");
    assertThat(text.err()).contains("p.yaml:15");
    assertThat(
            Stream.of("agents", "largest_domain", "widest_scope", "components", "largest_component")
                .map(name -> facts.get(name).asInt()))
        .containsExactly(4, 2, 3, 2, 3);
    assertThat(Tandem.run("evaluate", house, "--require-feasible").status()).isEqualTo(2);
  }
}
