package dev.tandem.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.expression.Formula;
import dev.tandem.format.python.interpreter.Interpreter;
import dev.tandem.format.python.syntax.Program;
import dev.tandem.problem.AllDifferent;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Declared;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Sum;
import dev.tandem.problem.Tabulation;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sums and all-different that are written as plain Python. */
class PlainSumsTest {
  private static String each(int count, String separator, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining(separator));
  }

  private static Problem problem(String objective, int width, String values, String constraint) {
    return Samples.read(
        "p.yaml",
        "objective: %s\ndomains: {d: {values: %s}}\nvariables:\n%s\nconstraints:\n  c:\n%s"
            .formatted(
                objective,
                values,
                each(width, "\n", i -> "  v" + i + ": {domain: d}"),
                constraint.indent(4)));
  }

  /** ALL lists the variables, S is their sum, and a semicolon ends a line. */
  private static String python(String text, int width) {
    return text.replace("INF", "float('inf')")
        .replace("S", "sum([ALL])")
        .replace("ALL", each(width, ", ", i -> "v" + i))
        .replace("; ", "\n");
  }

  private static Problem plain(String objective, int width, String values, String python) {
    return problem(objective, width, values, "function: |\n" + python.indent(2));
  }

  private static CostFunction function(Problem problem) {
    return problem.constraints().get(0).function();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          0 if S <= 5 else INF                              | at_most: 5
          INF if S > 5 else 0                               | at_most: 5
          0 if S < 6 else INF                               | at_most: 5
          0 if 5.5 >= S else INF                            | at_most: 5
          0 if S <= 5.3 else INF                            | at_most: 5
          0 if S <= 99999 else INF                          | at_most: 99999
          0 if S == 2 else INF                              | at_least: 2; at_most: 2
          INF if S != 2 else 0                              | at_least: 2; at_most: 2
          0 if 2 <= S <= 4 else INF                         | at_least: 2; at_most: 4
          0 if S > 1 and 5 > S else INF                     | at_least: 2; at_most: 4
          INF if S < 2 or S > 4 else 0                      | at_least: 2; at_most: 4
          0 if abs(S - 3) <= 1 else INF                     | at_least: 2; at_most: 4
          INF if S == 0 else 0                              | at_least: 1
          100 * max(0, 3 - S)                               | at_least: 3; under: 100
          max(S - 2.5, 0) * 2                               | at_most: 2.5; over: 2
          abs(S - 3)                                        | at_least: 3; under: 1; at_most: 3; over: 1
          100 * max(0, 2 - S) + 0.1 * max(0, S - 3)         | at_least: 2; under: 100; at_most: 3; over: 0.1
          INF if S > 4 else 7 * (2 - S) if S < 2 else 0     | at_least: 2; under: 7; at_most: 4
          0 if sum(v for v in [ALL]) <= 5 else INF          | at_most: 5
          n = S; if n > 5: return INF; return 0             | at_most: 5
          n = 0; for v in [ALL]: n += v; return max(0, n - 5) | at_most: 5; over: 1
          """)
  void aPlainSumIsItsDeclaredTwin(String text, String limits) {
    for (int width : new int[] {4, 40}) {
      String declared = python("type: sum; terms: [ALL]; " + limits, width);
      assertThat(function(plain("min", width, "[0, 1, 2]", python(text, width))))
          .isInstanceOf(Sum.class)
          .isEqualTo(function(problem("min", width, "[0, 1, 2]", declared)));
    }
  }

  @Test
  void termsOfValuesAndOfPairsAreThoseOfTheTwin() {
    for (String terms :
        List.of(
            each(3000, ", ", i -> "7.5 * (v" + i + " != 'free')"),
            each(1500, ", ", i -> "v%d != 'free' or v%d == 'L'".formatted(2 * i, 2 * i + 1)))) {
      String declared = "type: sum\nterms: [" + terms + "]\nat_most: 30\nover: 2";
      assertThat(
              function(
                  plain("max", 3000, "[free, E, L]", "-2 * max(0, sum([" + terms + "]) - 30)")))
          .isEqualTo(function(problem("max", 3000, "[free, E, L]", declared)));
    }
  }

  @Test
  void aLongClauseIsASum() {
    CostFunction twin =
        function(
            problem("min", 3000, "[0, 1]", python("type: sum; terms: [ALL]; at_least: 1", 3000)));
    for (String test : List.of("any([ALL])", each(3000, " or ", i -> "v" + i))) {
      assertThat(function(plain("min", 3000, "[0, 1]", python("0 if " + test + " else INF", 3000))))
          .isEqualTo(twin);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 if len(set([ALL])) == 400 else INF",
        "INF if len({ALL}) < 400 else 0",
        "xs = [ALL]; return 0 if len({x for x in xs}) == len(xs) else INF"
      })
  void aSetOfFullSizeIsAllDifferent(String text) {
    assertThat(function(plain("min", 400, "[1 .. 400]", python(text, 400))))
        .isInstanceOf(AllDifferent.class)
        .isEqualTo(
            function(
                problem(
                    "min",
                    400,
                    "[1 .. 400]",
                    python("type: all_different; variables: [ALL]", 400))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 if sum(0.1 * v for v in [ALL]) <= 0.3 else INF",
        "0 if sum(v / 0.00001 for v in [ALL]) >= 100000 else INF",
        "S",
        "max(0, S - 3) ** 2",
        "0 if S != 3 else INF",
        "0 if S <= 5 and v0 + v1 <= 1 else INF",
        "5 if S <= 3 else 9",
        "0 if len({ALL}) >= 2 else INF"
      })
  void anythingElseStaysAFormula(String text) {
    assertThat(function(plain("min", 40, "[0, 1, 2]", python(text, 40))))
        .isInstanceOf(Formula.class);
  }

  @Test
  void aSmallFunctionOfTwoVariablesStaysATable() {
    assertThat(function(plain("min", 2, "[0 .. 20]", "abs(v0 - v1)")))
        .isInstanceOf(DenseTable.class);
  }

  @Test
  void whatIsConvertedCostsWhatTheInterpreterSays() {
    int converted = 0;
    for (int seed = 0; seed < 1200; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int width = seed % 20 == 0 ? 12 : random.nextInt(2, 5);
      boolean maximises = random.nextInt(4) == 0;
      String cost = cost(random, width);
      String text = python(maximises ? "-(" + cost + ")" : cost, width);
      String values = pick(random, "[0, 1, 2]", "[-1, 0, 3]", "[0, 0.5, 1]", "[0, 0.1, 0.2]");
      Problem problem = plain(maximises ? "max" : "min", width, values, text);
      if (function(problem) instanceof Declared) {
        converted++;
        compare(problem, text, random);
      }
    }
    assertThat(converted).isGreaterThan(250);
  }

  private static void compare(Problem problem, String text, SplittableRandom random) {
    Constraint constraint = problem.constraints().get(0);
    Program program = Program.function(text);
    Interpreter interpreter = new Interpreter();
    int[] tuple = new int[problem.variables().size()];
    int[] sizes = IntStream.of(tuple).map(unused -> 3).toArray();
    for (int tried = 0; tried < 81; tried++) {
      Map<String, Object> values = new HashMap<>();
      for (int i = 0; i < tuple.length; i++) {
        values.put("v" + i, problem.variables().get(i).domain().value(tuple[i]));
      }
      double expected = interpreter.cost(program.body(), values).doubleValue();
      long cost = constraint.cost(tuple);
      assertThat(
              cost == CostFunction.FORBIDDEN
                  ? "forbidden"
                  : nine(BigDecimal.valueOf(cost, constraint.function().scale())))
          .as("%s at %s", text, values)
          .isEqualTo(Double.isInfinite(expected) ? "forbidden" : nine(new BigDecimal(expected)));
      if (tuple.length > 4) {
        int usual = random.nextInt(3);
        int rare = random.nextInt(1, 9);
        Arrays.setAll(tuple, i -> random.nextInt(rare) > 0 ? usual : random.nextInt(3));
      } else if (!Tabulation.advance(tuple, sizes)) {
        break;
      }
    }
  }

  private static String nine(BigDecimal number) {
    return number.setScale(9, RoundingMode.HALF_EVEN).toPlainString();
  }

  private static String pick(SplittableRandom random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static String load(SplittableRandom random, int width) {
    String[] shapes = {
      "#",
      "#",
      "-#",
      "3 * #",
      "(# == 0)",
      "1 - #",
      "0.5 * #",
      "0.1 * #",
      "# / 4",
      "# * @",
      "(# or @)"
    };
    int kinds = random.nextInt(1, shapes.length + 1);
    IntFunction<String> term =
        i ->
            shapes[random.nextInt(kinds)]
                .replace("#", "v" + i)
                .replace("@", "v" + random.nextInt(width));
    return random.nextBoolean()
        ? "sum([" + each(width, ", ", term) + "])"
        : "(" + each(width, pick(random, " + ", " - "), term) + ")";
  }

  private static String cost(SplittableRandom random, int width) {
    String load = load(random, width);
    String cost = part(random, width) + (random.nextInt(3) == 0 ? " + " + part(random, width) : "");
    while (cost.contains("K") || cost.contains("?") || cost.contains("P") || cost.contains("W")) {
      cost =
          cost.replaceFirst("K", pick(random, "0", "1", "2", "3", "-1", "2.5", "0.3", "0.35", "v0"))
              .replaceFirst("\\?", pick(random, "<", "<=", ">", ">=", "==", "!="))
              .replaceFirst("P", pick(random, "INF", "INF", "W"))
              .replaceFirst("W", pick(random, "1", "100", "0.1", "2.5", "-3"));
    }
    return cost.replace("X", load).replace("Y", load(random, width));
  }

  private static String part(SplittableRandom random, int width) {
    return pick(
        random,
        "(0 if X ? K else P)",
        "(P if K ? X else 0)",
        "(0 if X ? Y else P)",
        "(0 if K <= X <= K else P)",
        "(0 if X ? K and X ? K else P)",
        "(P if X ? K or 2 * X ? K else 0)",
        "(P if not X else 0)",
        "(0 if abs(X - K) ? K else P)",
        "W * max(0, K - X)",
        "max(0, W * (X - K))",
        "-min(0, X - Y)",
        "W * abs(X - K)",
        "(max(X, K) - K)",
        "W * (X ? K)",
        "(X > K) * (X - K)",
        "(W + W * (X - K) if X > K else 0)",
        "(0 if " + pick(random, "any", "all") + "(v ? K for v in [ALL]) else P)",
        "(0 if len({ALL}) ? " + width + " else P)",
        "(P if len(set(v + i for i, v in enumerate([ALL]))) ? " + width + " else 0)");
  }
}
