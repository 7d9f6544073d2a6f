package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.python;
import static dev.tandem.format.Samples.read;
import static dev.tandem.format.Samples.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.expression.Formula;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import java.math.BigDecimal;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PydcopTest {
  @Test
  void readsTablesValuesOwnersAndConstants() {
    Problem problem =
        read(
            "p.yaml",
            """
            objective: max
            domains:
              mixed: {values: [1, 2.5, 'too bad', '1'], initial_value: 2.5}
              flag: {values: [true, false]}
            variables:
              a: &same {domain: mixed, unknown: key}
              b: {<<: *same, domain: flag, initial_value: false, noise_level: 0.2}
            external_variables:
              rain: {domain: flag, initial_value: True}
            constraints:
              pair:
                type: extensional
                variables: [a, b]
                default: -0.25
                values: {3: "1 True | 'too bad' False", 1e2: "'1' true", -.inf: 2.5 False}
              lone: {type: extensional, variables: a, default: 0, values: {10: too bad}}
              wet: {type: intention, function: 1000 if rain and b else 0}
              half: {type: intention, function: a * 2 + b, partial: {a: 2.5}}
            distribution_hints: {must_host: {home: [a, b, pair]}}
            """);
    assertThat(cost(problem, 1, true)).isEqualTo("1009");
    assertThat(cost(problem, "1", true)).isEqualTo("1106");
    assertThat(cost(problem, "too bad", false)).isEqualTo("18");
    assertThat(cost(problem, 1, false)).isEqualTo("4.75");
    assertThat(cost(problem, 2.5, false)).isEqualTo("5!");
    assertThat(problem.variables()).extracting(Variable::owner).containsOnly("home");
    assertThat(problem.variables()).extracting(Variable::initial).containsOnly(OptionalInt.of(1));
    assertThat(problem.notes())
        .satisfiesExactly(
            note -> assertThat(note).startsWith("p.yaml:6: 'unknown' in variable a is ignored"),
            note -> assertThat(note).startsWith("p.yaml:7: noise_level"),
            note -> assertThat(note).startsWith("p.yaml:18: partial"));
  }

  /** The costs are what CPython gives for x = -3, y = 2, c = 'G'. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          x // y if y else 0                                    @ -2
          x % y if y else 0                                     @ 1
          -y ** 2 + 2 ** -y                                     @ -3.75
          round(x / 2) + round(y + 0.5) + round(2.675, 2)       @ 2.67
          0.1 * 3 * y                                           @ 0.6
          100.1 - 100 + 0 * x                                   @ 0.1
          5 if 0.1 * 3 == 0.3 else 7                            @ 7
          int(x < y <= 2 != x)                                  @ 1
          (x and y) + (0 or x) + (not y)                        @ -1
          (c in ('R', 'G')) + 2 * (x not in [1, y]) + 4 * (c < 'R') @ 7
          {'R': 1, 'G': 20, 'B': 3}[c] + {1: 5}.get(x, 7)       @ 27
          [[1, 2], [3, 4]][x % 2][y % 2 - 2]                    @ 3
          {(-3, 2): 9}.get((x, y), 0)                           @ 9
          len({x, y, 2}) + 10 * [x, y, 2].count(2)              @ 22
          sum(v * i for i, v in enumerate([x, y, 5]) if v > 0)  @ 12
          min(abs(v) for v in (x, y, 9) if v != 2) + max(x, y)  @ 5
          any(v > 1 for v in [x, y]) + 2 * all([x, y - 2])      @ 1
          int(x / 2) + math.floor(x / 2) + math.ceil(y / 4)     @ -2
          (x & 6 | 1) + (y << 2) + (x >> 1) + ~y                @ 8
          10 ** 16 * (x == y)                                   @ 0
          float('inf') if x < y else 1                          @ 0!
          inf if c == 'G' else 1                                @ 0!
          """)
  void followsPythonsRules(String source, String cost) {
    Problem problem = read("p.yaml", python(source));
    assertThat(cost(problem, -3, 2, "G")).isEqualTo(cost);
    assertThat(problem.notes()).isEmpty();
  }

  @Test
  void runsBodies() {
    Problem problem =
        read(
            "p.yaml",
            python(
                """
                import math
                total = 0  # so far
                seen = []
                for name, value in zip(['x', 'y'],
                                       [x, y]):
                    if value < 0: total -= value
                    elif value == 0:
                        return 100
                    else:
                        seen.append(value)
                if c == 'R':
                    bonus = 0.5
                else:
                    bonus = 0; total *= 2
                return total + bonus + 10 * len(seen)
                """));
    assertThat(cost(problem, -3, 2, "R")).isEqualTo("13.5");
    assertThat(cost(problem, -3, -1, "G")).isEqualTo("8");
    assertThat(cost(problem, 1, 0, "B")).isEqualTo("100");
    assertThat(cost(problem, 1, 1, "B")).isEqualTo("20");
  }

  @Test
  void aLongBodyOfUpdatesStaysSmall() {
    String body = "t = 0\n" + "if x < y:\n    t += 1\n".repeat(300) + "return t";
    assertThat(cost(read("p.yaml", python(body)), 0, 1, "R")).isEqualTo("300");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          1 / x                            @ divides by zero when x = 0
          x + c                            @ uses text as a number when x = -3, c = R
          c                                @ gives text
          x + yy                           @ names yy, which is not a variable. Did you mean y?
          0,5 * x                          @ Write a decimal point
          if x: return 1                   @ returns no value when x = 0
          if x: t = 1\\nreturn t           @ before giving it a value when x = 0
          [1, 2][x]                        @ not there when x = -3
          [[1], [2]][x][0]                 @ not there when x = -3
          (x + 10.5) ** 400 % 7            @ too large for a float
          x ** 0.5                         @ no real value
          -inf if x else 0                 @ no meaning when minimising
          __import__('os').system('true')  @ calls __import__(), which is not among
          import os\\nreturn 1             @ never runs code
          while x: pass\\nreturn 1         @ steps of Python for one tuple
          x = = 1                          @ expected an operator
          sum(range(10 ** 9))              @ over the limit
          """)
  void refusesPythonWithoutAMeaning(String source, String cause) {
    assertRefused("p.yaml", python(source.replace("\\n", "\n")))
        .hasMessageStartingWith("p.yaml:7: constraint f")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          t: {variables: [x, c], default: 0, values: {1: 0 Y}}          @ 'Y' is outside the domain of c
          t: {variables: [x, c], default: 0, values: {1: 0 R G}}        @ should have 2 values
          t: {variables: [x, c], default: 0, values: {1: 0 R | 1}}      @ should have 2 values
          t: {variables: [x, c], default: 0, values: {1: 0 R, 2: 0 R}}  @ twice with different costs
          t: {variables: [x, c], default: 0, values: {1: 0 R, 1: 0 G}}  @ duplicate key '1'
          t: {variables: [x, c], default: 0, values: {'1,5': 0 R}}      @ decimal point, not a comma
          t: {variables: [x, c], values: {1: 0 R}}                      @ only 1 of its 21 tuples
          t: {variables: [x, c]}                                        @ constraint t: a table with no values
          t: {variables: [x, cc], default: 0}                           @ Did you mean c?
          t: {source: a.py, function: source.f(x)}                      @ constraint t: its source a.py
          t: !!python/object/apply:os.system [a]                        @ is not read
          """)
  void refusesAmbiguousTables(String constraint, String cause) {
    assertRefused("p.yaml", yaml(constraint))
        .hasMessageStartingWith("p.yaml:5: ")
        .hasMessageContaining(cause);
  }

  @Test
  void notesWhatMayNotBeMeant() {
    Problem xor = read("p.yaml", python("x ^ 2"));
    assertThat(cost(xor, 3, 0, "R")).isEqualTo("1");
    assertThat(xor.notes()).singleElement().asString().contains("constraint f uses ^");
    Problem third = read("p.yaml", python("x / 3"));
    assertThat(cost(third, 1, 0, "R")).isEqualTo("0.333333333333");
    assertThat(third.notes()).singleElement().asString().contains("rounded to 12 decimal places");
    assertThat(read("p.yaml", yaml("").replace("constraints", "constraint")).notes())
        .containsExactly("p.yaml:4: 'constraint' is ignored. Did you mean constraints?");
  }

  @Test
  void longDecimalsAreRoundedOnlyWhenTheirSumWouldOverflow() {
    String table = "t%d: {variables: x, default: 0.8444218515250481}\n";
    assertThat(cost(read("p.yaml", yaml(table.formatted(0))), 0, 0, "R"))
        .isEqualTo("0.8444218515250481");
    StringBuilder many = new StringBuilder();
    for (int i = 0; i < 1000; i++) {
      many.append(table.formatted(i));
    }
    Problem problem = read("p.yaml", yaml(many.toString()));
    assertThat(cost(problem, 0, 0, "R")).isEqualTo("844.4218515250481");
    assertThat(problem.notes()).singleElement().asString().contains("rounded to 15 decimal places");
  }

  @Test
  void aLargeExpressionStaysAFormula() {
    String wide = python("0.1 * abs(x - y) if x != y else inf").replace("-3 .. 3", "0 .. 99999");
    Problem problem = read("p.yaml", wide);
    assertThat(problem.constraints().get(0).function()).isInstanceOf(Formula.class);
    assertThat(problem.cost(new int[] {3, 99_999, 0}).value()).isEqualTo(new BigDecimal("9999.6"));
    assertThat(cost(problem, 7, 7, "R")).isEqualTo("0!");
    assertThat(problem.notes()).isEmpty();
  }

  @Test
  void aRareFailureIsFoundAtLoadOrElseAnnounced() {
    String rare = python("1000 // (x * 1000 + y - 77077)");
    assertRefused("p.yaml", rare.replace("-3 .. 3", "0 .. 299"))
        .hasMessageContaining("divides by zero when x = 77, y = 77");
    Problem huge = read("p.yaml", rare.replace("-3 .. 3", "0 .. 99999"));
    assertThat(huge.notes()).singleElement().asString().contains("too many tuples to try");
    assertThatThrownBy(() -> cost(huge, 77, 77, "R"))
        .isInstanceOf(InputException.class)
        .hasMessage("p.yaml:7: constraint f: for some values it divides by zero");
  }
}
