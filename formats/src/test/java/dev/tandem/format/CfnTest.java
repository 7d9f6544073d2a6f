package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CfnTest {
  /** A file with x in a, b, c and y and z from 0 to 1, whose functions are on line 3. */
  private static String file(String mustBe, String functions) {
    return "{problem: {name: p, mustbe: %s}\nvariables: {x: [a b c], y: 2, z: -2}\nfunctions: {%s}}"
        .formatted(mustBe, functions);
  }

  @Test
  void readsFullSparseAndSharedTables() throws IOException {
    String functions =
        """
        "s": {"scope": ["x", "z"], "costs": "f"},
        # A comment { with a bracket
        "f": {"scope": ["x", 1], "costs": [1, 2, 3, "4.5", 50, inf]}, // and another
        {scope [y x] defaultcost 0.1 costs [1 b 10  0 0 20]}
        {scope: [], costs: [7]}
        """;
    Problem problem = read("p.cfn", file("\"<50.0\"", functions));
    assertThat(cost(problem, "b", 1, 0)).isEqualTo("24.5");
    assertThat(cost(problem, "a", 0, 1)).isEqualTo("30");
    assertThat(cost(problem, "c", 0, 1)).isEqualTo("7.1!!");
    assertThat(problem.upperBound().orElseThrow()).isEqualByComparingTo("50");
    assertThat(problem.notes()).isEmpty();
    GlobalFunctionsTest.assertSurvives(problem);
  }

  @Test
  void readsTheFormWithoutTags() {
    Problem problem =
        read("p", "{{p <99} [[a b] 2] [{[0] [1 2]} {[0 1] 10 [b 1 20]} {[0 1] salldiff [var 5]}]}");
    assertThat(problem.variables()).extracting(Variable::name).containsExactly("x0", "x1");
    assertThat(cost(problem, "b", 1)).isEqualTo("27");
  }

  @Test
  void aCostPastTheBoundIsForbiddenUnlessAGainCanOffsetIt() {
    Problem problem =
        read(
            "p.cfn", file("<10", "f: {scope: [x] costs: [0 12 15]} g: {scope: [y] costs: [-5 0]}"));
    assertThat(cost(problem, "b", 0, 0)).isEqualTo("7");
    assertThat(cost(problem, "c", 0, 0)).isEqualTo("-5!");
    assertThat(problem.notes()).singleElement().asString().contains("may offset it");
  }

  @Test
  void maximises() throws IOException {
    String functions =
        """
        f: {scope: [x] costs: [-1 -99 -0.25]}
        g: {scope: [x y z] type: wsum params: {metric: lin cost: -4 comparator: <= to: 1}}
        """;
    Problem problem = read("p.cfn", file(">-9.0", functions));
    assertThat(problem.objective()).isEqualTo(Objective.MAX);
    assertThat(cost(problem, "c", 1, 0)).isEqualTo("-8.25");
    assertThat(cost(problem, "b", 0, 0)).isEqualTo("0!");
    assertThat(cost(problem, "c", 1, 1)).isEqualTo("-0.25!");
    assertThat(problem.notes().toString()).contains("more decimals than mustbe", "do not flag");
    GlobalFunctionsTest.assertSurvives(problem);
  }

  @Test
  void parametersMayNameVariablesAndValues() {
    String function =
        "k: {scope: [x y] type: knapsackv params: {capacity: 3 weightedvalues: [[x c 2] [1 1 1]]}}";
    Problem problem = read("p.cfn", file("<9", function));
    assertThat(cost(problem, "c", 1, 0)).isEqualTo("0");
    assertThat(cost(problem, "b", 1, 0)).isEqualTo("0!");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          scope: [y] costs: [1]                                  @ only 1 of its 2 tuples
          scope: [y] costs: [1 2 3]                              @ more costs than its 2 tuples
          scope: [y] costs: [1 2] weight: 3                      @ but found 'weight'
          scope: [yy] costs: [1 2]                               @ Did you mean y?
          scope: [y y] costs: [1 2 3 4]                          @ names a variable twice
          costs: [1 2] scope: [y]                                @ order of fields
          scope: [x] defaultcost: 0 costs: [d 1]                 @ 'd' is outside the domain of x
          scope: [x] defaultcost: 0 costs: [3 1]                 @ '3' is outside the domain of x
          scope: [y] costs: g                                    @ no later table
          scope: [y] type: sgrammar params: {}                   @ 'sgrammar' is not supported
          scope: [y] type: wsame params: {cost: 1}               @ needs the parameter metric
          scope: [y] type: wsame params: {cost: 1 costs: 2}      @ but not 'costs'
          scope: [y] type: salldiff params: {metric var cost -1} @ cannot be a gain
          scope: [y] type: gcc params: {bounds: [[0 1]]}         @ must have 3 entries
          scope: [y] type: knapsack params: {capacity: 1 weights: [1 2]} @ 2 entries for 1
          """)
  void refusesWithTheLineAndTheFunction(String function, String cause) {
    assertRefused("p.cfn", file("<9", "f: {" + function + "}"))
        .hasMessageStartingWith("p.cfn:3: function f: ")
        .hasMessageContaining(cause);
  }

  @Test
  void onlyTheLastBraceMayBeMissing() {
    String open = "{{p <99} [2] [{[0] [1 2]}";
    assertThat(read("p.cfn", open + "]").notes()).singleElement().asString().contains("brace");
    assertRefused("p.cfn", open).hasMessageContaining("cut short");
  }
}
