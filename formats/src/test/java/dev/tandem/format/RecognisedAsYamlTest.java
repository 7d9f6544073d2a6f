package dev.tandem.format;

import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.AllDifferent;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ResourceTask;
import dev.tandem.problem.Sum;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a reader recognised is written as plain Python, and is recognised again. */
class RecognisedAsYamlTest {
  private static String each(int count, String separator, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining(separator));
  }

  private static String yaml(Problem problem) throws IOException {
    StringWriter out = new StringWriter();
    Format.YAML.write(problem, out);
    return out.toString();
  }

  private static CostFunction function(Problem problem) {
    return problem.constraints().get(0).function();
  }

  private static Problem converted(Problem problem, Class<?> kind) throws IOException {
    assertThat(function(problem)).isInstanceOf(kind);
    String text = yaml(problem);
    assertThat(text.lines().filter(line -> line.contains("type:")))
        .containsExactly("    type: intention");
    Problem back = read("q.yaml", text);
    assertThat(function(back)).isInstanceOf(kind);
    assertThat(back.constraints().get(0).wasDeclared()).isFalse();
    assertSameCosts(back, problem);
    return back;
  }

  /** Tuples range from all first values to all random ones, so that they cross the limits. */
  private static void assertSameCosts(Problem actual, Problem expected) {
    SplittableRandom random = new SplittableRandom(1);
    int[] tuple = new int[expected.variables().size()];
    for (int round = 0; round <= 200; round++) {
      int share = round;
      Arrays.setAll(
          tuple,
          i ->
              random.nextInt(200) < share
                  ? random.nextInt(expected.variables().get(i).domain().size())
                  : 0);
      assertThat(actual.cost(tuple)).isEqualTo(expected.cost(tuple));
    }
  }

  private static Problem plain(String objective, int width, String values, String python) {
    return read(
        "p.yaml",
        "objective: %s\ndomains: {d: {values: %s}}\nvariables:\n%s\nconstraints:\n  c:\n    function: |\n      %s\n"
            .formatted(
                objective, values, each(width, "\n", i -> "  v" + i + ": {domain: d}"), python));
  }

  /** S sums the term over each variable #, whose successor is @. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          min | 2    | [0, 1, 2]       | #                 | 0 if S <= 2 else inf
          min | 4    | [0, 1, 2]       | #                 | 0 if 2 <= S <= 4 else inf
          min | 40   | [0, 1, 2]       | 3 * # - 1         | 100 * max(0, 3 - S) + 0.1 * max(0, S - 9)
          min | 40   | [0, 1, 2]       | #                 | 0 if S <= 15 else 20
          max | 40   | [0, 1, 2]       | # * #             | 0 if S <= 15 else -inf
          max | 1000 | [free, E, L]    | 7.5 * (# != 'free') | -2 * max(0, S - 1500)
          min | 30   | [0, 0.07, 0.14] | #                 | max(0, S - 0.7)
          min | 30   | [0, 10, 30]     | 0.1 * #           | max(0, S - 7)
          min | 300  | [free, E, L]    | # == 'E' or @ == 'L' | max(0, S - 50)
          min | 90   | [0 .. 49]       | abs(# - @)        | max(0, S - 500)
          min | 4    | [0 .. 1999]     | # * #             | max(0, S - 500000)
          """)
  void aPlainSum(String objective, int width, String values, String term, String cost)
      throws IOException {
    String terms =
        each(width, ", ", i -> term.replace("#", "v" + i).replace("@", "v" + (i + 1) % width));
    Problem problem = plain(objective, width, values, cost.replace("S", "sum([" + terms + "])"));
    assertThat(Format.YAML.write(problem, new StringWriter())).isEmpty();
    assertThat(function(converted(problem, Sum.class))).isEqualTo(function(problem));
  }

  @Test
  void aRepeatedFunctionIsWrittenAsTheFirstOfItsKindIs() throws IOException {
    String sums =
        each(4, "\n", i -> "k" + i + ": {function: 'max(0, x * y + 2 * x + (c == \"R\") - 3)'}");
    Problem problem = read("p.yaml", Samples.yaml(sums));
    assertThat(problem.constraints()).allMatch(c -> c.function() instanceof Sum);
    assertThat(yaml(problem).lines().filter(line -> line.contains("return max("))).hasSize(4);
    assertSameCosts(read("q.yaml", yaml(problem)), problem);
  }

  @ParameterizedTest
  @ValueSource(strings = {"[a, b, c, d]", "[0.5, 1, 2, 3]", "[1 .. 400]"})
  void aPlainAllDifferent(String values) throws IOException {
    int width = values.contains("..") ? 400 : 4;
    Problem problem =
        plain(
            "min",
            width,
            values,
            "0 if len({%s}) == %d else inf".formatted(each(width, ", ", i -> "v" + i), width));
    assertThat(function(converted(problem, AllDifferent.class))).isEqualTo(function(problem));
  }

  private static Problem wcsp(int width, int size, String global) {
    return read(
        "p.wcsp",
        "p %d %d 1 500\n%s\n%1$d %s -1 %s"
            .formatted(
                width, size, (size + " ").repeat(width), each(width, " ", i -> "" + i), global));
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 1000})
  void aKnapsackOfWcsp(int width) throws IOException {
    Problem problem =
        wcsp(width, 2, "knapsack " + width + " " + each(width, " ", i -> "" + (1 + i % 7)));
    assertThat(function(converted(problem, Sum.class))).isEqualTo(function(problem));
  }

  @Test
  void anAllDifferentOfWcsp() throws IOException {
    Problem problem = wcsp(60, 60, "salldiff var 500");
    assertThat(function(converted(problem, AllDifferent.class))).isEqualTo(function(problem));
  }

  @ParameterizedTest
  @ValueSource(strings = {"h", "7"})
  void aWideClause(String weight) throws IOException {
    Problem problem =
        read(
            "p.wcnf",
            weight + " " + each(2000, " ", i -> (i % 3 == 0 ? "-" : "") + (i + 1)) + " 0\n");
    Problem back = converted(problem, Sum.class);
    int[] allFalse = IntStream.range(0, 2000).map(i -> i % 3 == 0 ? 1 : 0).toArray();
    assertThat(back.cost(allFalse))
        .isEqualTo(problem.cost(allFalse))
        .isNotEqualTo(back.cost(new int[2000]));
  }

  private static Problem resource(int width, IntFunction<String> name) {
    return read(
        "p.xml",
        """
        <instance><domains><domain name='D'>0..%d</domain></domains><variables>%s</variables>
        <constraints><constraint name='g' scope='%s' reference='global:cumulative'>
        <parameters>[%s] 3</parameters></constraint></constraints></instance>
        """
            .formatted(
                2 * width,
                each(width, "", i -> "<variable name='" + name.apply(i) + "' domain='D'/>"),
                each(width, " ", name),
                each(width, " ", i -> "{%s %d %d}".formatted(name.apply(i), i % 4, 1 + i % 3))));
  }

  @ParameterizedTest
  @CsvSource({"4, t", "400, t", "40, t."})
  void aResourceOfXcsp(int width, String prefix) throws IOException {
    Problem problem = resource(width, i -> prefix + i);
    assertThat(function(converted(problem, Cumulative.class))).isEqualTo(function(problem));
  }

  @Test
  void anEditedResourceIsReadAsPython() throws IOException {
    Problem problem = resource(4, i -> "t" + i);
    Problem edited = read("q.yaml", yaml(problem).replace("return 0 if", "return 0 * 1 if"));
    assertThat(function(edited)).isNotInstanceOf(Cumulative.class);
    assertSameCosts(edited, problem);
  }

  @Test
  void aSmallOneIsATableIfPythonCannotNameItsVariables() throws IOException {
    for (String odd : List.of("t.0", "sum")) {
      Problem problem = resource(4, i -> i == 0 ? odd : "t" + i);
      assertThat(yaml(problem)).contains("type: extensional").doesNotContain("aliases");
      assertSameCosts(read("q.yaml", yaml(problem)), problem);
    }
  }

  @Test
  void whatTheUserDeclaredKeepsItsType() throws IOException {
    Problem problem =
        Problem.builder("p", Objective.MIN)
            .variable("a", Domain.range(0, 3))
            .variable("b", Domain.range(0, 3))
            .sum("s", sum -> sum.count(List.of("a", "b"), 1).atMost(1))
            .allDifferent("d", List.of("a", "b"))
            .noOverlap("n", List.of(new ResourceTask("a", 1), new ResourceTask("b", 2)))
            .build();
    String text = yaml(problem);
    assertThat(text).contains("type: sum", "type: all_different", "type: no_overlap");
    assertThat(yaml(read("q.yaml", text))).isEqualTo(text);
  }
}
