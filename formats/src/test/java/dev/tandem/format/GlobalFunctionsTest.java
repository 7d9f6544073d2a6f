package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Sum;
import dev.tandem.wire.FunctionCodec;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class GlobalFunctionsTest {
  private static String overFour(int size, String function) {
    return "p 4 4 1 500\n" + (size + " ").repeat(4) + "\n4 0 1 2 3 -1 " + function;
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          2, knapsack 6 2 3 -4 5,                          1001=0 1100=0! 1111=0 0111=0!
          2, knapsackc 5 2 3 4 5 1 2 1 1 2 1,              1100=0 0110=0! 0100=0!
          4, knapsackp 6 1 0 2 1 1 3 0 2 0 4 3 1,          0130=0 0003=0! 0103=0 1103=0!
          4, knapsackv -4 3 0 2 -3 3 1 -2 3 2 -1,          2002=0 2001=0! 0001=0
          4, clique 1 2 1 2 1 1 1 1 1 3,                   2000=0 2003=0! 3222=0
          4, wdiverse 2 1 1 0 0,                           1100=0! 1103=0! 2103=0
          4, wsum lin 2 == 4,                              0000=8 0013=0 3333=16
          4, wsum quad 2 < 4,                              0003=0 0013=2 0033=18
          4, wsum hard 7 != 4,                             0013=7 0000=0
          4, wsum lin 100 >= 6,                            0002=400 0001=0!
          4, wvarsum lin 3 <=,                             1113=0 3331=24
          4, woverlap lin 5 <= 0,                          0000=0 1212=10 1213=5
          4, alldiff 1 0 0,                                0012=0 0112=0!
          4, alldiff 0,                                    0123=0 0012=0!
          4, walldiff quad 2,                              0001=8 0011=4 0123=0
          4, walldiff hard 2,                              0001=2 0011=4
          4, gcc 2 0 1 2 3 0 0 0,                          0112=0 1112=0! 0003=0!
          4, sgcckp hard 500 1 0 1 1,                      0112=0 0012=0!
          4, sgcc var 3 2 0 1 2 2 1 2,                     0000=6 1111=6 0012=0
          4, sgcc dec 3 2 0 1 2 2 1 2,                     0000=9
          4, sgccdp var 3 2 0 1 2 2 1 2,                   0000=9
          4, sgcc wdec 3 2 0 1 2 1 10 2 1 2 100 7,         0000=120 2222=15
          4, wgcc quad 3 2 0 1 2 2 2 2,                    0000=24
          4, ssame 7 2 2 0 2 1 3,                          0110=0 0101=14 0001=7
          4, wsame lin 7,                                  0110=0 0001=14
          4, wsamegcc hard 7 1 0 1 2,                      0101=0 1111=14
          4, samong var 7 2 2 2 1 3,                       1300=0 0000=14 1331=14
          4, wamong quad 7 1 2 0 1,                        2221=28
          4, wvaramong hard 7 2 0 1,                       0132=0 0133=7
          4, sregular var 7 2 1 0 1 0 2 0 0 1 1 1 0,       0101=0 1010=28
          4, sregular edit 7 2 1 0 1 0 2 0 0 1 1 1 0,      1010=14
          4, sregular var 7 2 1 0 1 1 2 0 0 1 1 1 0,       0101=0!
          4, wregular 2 1 0 1 1 1 10 2 0 0 1 100 1 2 1 3,  0222=120 0221=0!
          4, smaxdp 3 2 0 0 9 3 2 1,                       0002=9 1002=3
          """)
  void costsFollowTheDefinitions(int size, String function, String cases) {
    Problem problem = read("p.wcsp", overFour(size, function));
    for (String expected : Arrays.asList(cases.split(" ", -1))) {
      Object[] values = expected.chars().limit(4).mapToObj(digit -> digit - '0').toArray();
      assertThat(cost(problem, values)).as(expected).isEqualTo(expected.substring(5));
    }
  }

  @Test
  void aDecimalProductAtTheBoundIsForbidden() {
    Problem problem = read("p.wcsp", "p 1 5 1 2.1\n5\n1 0 -1 wsum lin 0.7 <= 0");
    assertThat(cost(problem, 2)).isEqualTo("1.4");
    assertThat(cost(problem, 3)).isEqualTo("0!");
  }

  @ParameterizedTest
  @CsvSource({"12", "3000"})
  void aLongSumIsNoTable(int items) throws IOException {
    String scope = IntStream.range(0, items).mapToObj(i -> i + " ").collect(Collectors.joining());
    String head = "p %d 2 1 9\n%s\n%1$d %s".formatted(items, "2 ".repeat(items), scope);
    Problem problem = read("p.wcsp", head + "-1 knapsack " + 3 * items / 2 + " 3".repeat(items));
    assertThat(problem.constraints().get(0).function()).isInstanceOf(Sum.class);
    assertThat(problem.notes()).isEmpty();
    assertSurvives(problem);
  }

  static List<String> keywords() {
    return RandomGlobal.KEYWORDS;
  }

  @ParameterizedTest
  @MethodSource("keywords")
  void survivesYamlAndTheTripToANode(String keyword) throws IOException {
    for (int seed = 0; seed < 3; seed++) {
      assertSurvives(read("p.cfn", new RandomGlobal(keyword, seed, true).text()));
      assertSurvives(read("p.wcsp", new RandomGlobal(keyword, seed, false).text()));
    }
  }

  /** Checks that a problem costs the same as YAML, and that its functions do on the wire. */
  static void assertSurvives(Problem problem) throws IOException {
    StringWriter yaml = new StringWriter();
    Format.YAML.write(problem, yaml);
    Problem back = read("p.yaml", yaml.toString());
    Random random = new Random(1);
    for (int i = 0; i < 50; i++) {
      int[] values =
          problem.variables().stream().mapToInt(v -> random.nextInt(v.domain().size())).toArray();
      assertThat(back.cost(values)).isEqualTo(problem.cost(values));
    }
    for (Constraint constraint : problem.constraints()) {
      CostFunction function = constraint.function();
      assertThat(FunctionCodec.decode(FunctionCodec.encode(function))).isEqualTo(function);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          knapsack 1 1 1 1 1            @ values 0 and 1
          knapsackv 1 1 9 0 1           @ there is no variable 9
          knapsackv 1 1 0 0 1.5         @ a whole number
          wsum cubic 1 == 2             @ expected hard or lin or quad
          wgcc lin 1 2 0 0 1 0 1 2      @ has bounds twice
          samong var 1 3 2 1 0          @ above the upper bound
          ssame 1 2 1 0 1 2             @ of one length
          sregular var 1 1 1 0 1 1 0    @ there is no state 1
          alldiff 0 1 0 5               @ delta costs
          MST                           @ 'MST' is not supported
          """)
  void refusesWithTheLine(String function, String cause) {
    assertRefused("p.wcsp", overFour(3, function))
        .hasMessageStartingWith("p.wcsp:3: ")
        .hasMessageContaining(cause);
  }

  @Test
  void knapsackcTakesListsAsToulbar2WritesThem() {
    Problem problem =
        read("p.wcsp", overFour(2, "knapsackc 5 1 1 2 2 0 0 1 3 1 1 4 1 0 5 1 2 1 1 2 1"));
    assertThat(cost(problem, 1, 1, 0, 1)).isEqualTo("0");
    assertThat(cost(problem, 0, 0, 0, 0)).isEqualTo("0");
    assertThat(cost(problem, 0, 1, 1, 1)).isEqualTo("0!");
    assertThat(cost(problem, 0, 0, 1, 1)).isEqualTo("0!");
  }

  private static Problem named(String type, String parameters) {
    return read(
        "p.cfn",
        "{problem: {name: p mustbe: <9} variables: {x: [a b] y: [b c a] z: [c b]} functions: {f: {scope: [x y z] type: %s params: {%s}}}}"
            .formatted(type, parameters));
  }

  @ParameterizedTest
  @CsvSource({
    "alldiff, exceptedvalues: [], abc acb bac",
    "alldiff, exceptedvalues: [1], abc abb acb bac bab bcb bbc bbb",
    "alldiff, exceptedvalues: [c], abc acb bac acc bcc",
    "gcc, bounds: [[0 2 2]], aac aab",
    "gcc, bounds: [[2 1 1] [b 0 0]], acc"
  })
  void alldiffAndGccCompareNames(String type, String parameters, String allowed) {
    Problem problem = named(type, parameters);
    List<String> feasible = Arrays.asList(allowed.split(" ", -1));
    for (String tuple : "abc abb acc acb aac aab bbc bbb bcc bcb bac bab".split(" ", -1)) {
      assertThat(cost(problem, (Object[]) tuple.split("")))
          .as(tuple)
          .isEqualTo(feasible.contains(tuple) ? "0" : "0!");
    }
    assertThat(problem.notes()).isEmpty();
  }

  @Test
  void otherFunctionsSayThatTheyComparePlaces() {
    Problem problem = named("salldiff", "metric: var cost: 1");
    assertThat(cost(problem, "a", "b", "c")).isEqualTo("2");
    assertThat(problem.notes()).singleElement().asString().contains("by their places");
  }
}
