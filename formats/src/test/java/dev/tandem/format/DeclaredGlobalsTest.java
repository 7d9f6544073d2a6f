package dev.tandem.format;

import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.Cost;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Tabulation;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Global functions become declared constraints, and cost what their definitions say on every tuple.
 */
class DeclaredGlobalsTest {
  private static final long BROKEN = -1;

  /** Four variables from 0 to {@code size} - 1. */
  record Case(String text, int size, String kinds, ToLongFunction<int[]> cost) {}

  private static long hard(boolean holds) {
    return holds ? 0 : BROKEN;
  }

  private static long count(int[] t, int value) {
    return Arrays.stream(t).filter(v -> v == value).count();
  }

  private static long gap(long number, long least, long most) {
    return Math.max(0, Math.max(least - number, number - most));
  }

  private static long distinct(int[] t) {
    return Arrays.stream(t).distinct().count();
  }

  private static int sum(int[] t) {
    return Arrays.stream(t).sum();
  }

  static List<Case> wcsp() {
    return List.of(
        new Case(
            "knapsack 4 2 3 -4 5",
            2,
            "Sum",
            t -> hard(2 * t[0] + 3 * t[1] - 4 * t[2] + 5 * t[3] >= 4)),
        new Case(
            "knapsackp 3 1 2 3 2 0 1 1 3 1 0 1 1 3 1",
            4,
            "Sum",
            t -> hard(t[0] == 2 || t[1] == 1 || (t[1] == 0 && t[2] == 0 && t[3] == 3))),
        new Case(
            "knapsackv -5 4 0 2 -3 3 2 -2 1 2 -2 2 2 -3",
            4,
            "Sum",
            t -> hard(count(t, 2) <= 2 && (t[0] != 2 || t[2] != 2))),
        new Case("knapsackc 2 1 1 1 1 1 1 1 1 1 1 1 1 0", 2, "Sum", t -> hard(sum(t) >= 2)),
        new Case("clique 1 1 1 1 1 1 1 1 1", 4, "Sum", t -> hard(count(t, 1) <= 1)),
        new Case("wdiverse 2 0 0 0 0", 4, "Sum", t -> hard(count(t, 0) <= 2)),
        new Case("wsum lin 2 == 4", 4, "Sum", t -> 2 * gap(sum(t), 4, 4)),
        new Case("wsum lin 3 < 5", 4, "Sum", t -> 3 * gap(sum(t), 0, 4)),
        new Case("wsum hard 7 > 5", 4, "Sum", t -> sum(t) > 5 ? 0 : 7),
        new Case("wsum hard 500 == 5", 4, "Sum", t -> hard(sum(t) == 5)),
        new Case("wvarsum lin 3 <=", 4, "Sum", t -> 3 * gap(t[0] + t[1] + t[2], 0, t[3])),
        new Case("wamong lin 5 2 1 3 1 2", 4, "Sum", t -> 5 * gap(count(t, 1) + count(t, 3), 1, 2)),
        new Case("samong var 5 2 2 1 3", 4, "Sum", t -> 5 * gap(count(t, 3), 2, 2)),
        new Case("gcc 2 0 1 2 1 0 4", 4, "Sum", t -> hard(gap(count(t, 0), 1, 2) == 0)),
        new Case(
            "wgcc lin 3 2 0 1 2 2 2 2",
            4,
            "Sum Sum",
            t -> 3 * (gap(count(t, 0), 1, 2) + gap(count(t, 2), 2, 2))),
        new Case("alldiff 0", 5, "AllDifferent", t -> hard(distinct(t) == 4)),
        new Case("salldiff var 500", 5, "AllDifferent", t -> hard(distinct(t) == 4)),
        new Case("salldiff dec 500", 5, "AllDifferent", t -> hard(distinct(t) == 4)),
        new Case("salldiffkp hard 500", 5, "AllDifferent", t -> hard(distinct(t) == 4)),
        new Case("walldiff hard 500", 5, "AllDifferent", t -> hard(distinct(t) == 4)),
        // None of these is one sum, or one that costs the same.
        new Case("salldiff var 2", 5, "DenseTable", t -> 2 * (4 - distinct(t))),
        new Case(
            "wsum lin 100 <= 2", 4, "Formula", t -> sum(t) >= 7 ? BROKEN : 100 * gap(sum(t), 0, 2)),
        new Case(
            "gcc 2 0 1 2 1 1 1",
            4,
            "Formula",
            t -> hard(gap(count(t, 0), 1, 2) == 0 && count(t, 1) == 1)));
  }

  static List<Case> xcsp() {
    return List.of(
        new Case("allDifferent [d b a c]", 5, "AllDifferent", t -> hard(distinct(t) == 4)),
        new Case(
            "weightedSum [{2 a} {-1 b} {3 c} {1 d}] <lt/> 6",
            4,
            "Sum",
            t -> hard(2 * t[0] - t[1] + 3 * t[2] + t[3] < 6)),
        new Case(
            "weightedSum [{1 a} {1 b} {1 c}] <eq/> d",
            4,
            "Sum",
            t -> hard(t[0] + t[1] + t[2] == t[3])),
        new Case(
            "cumulative [{b 2 <nil/> 2} {a 1 <nil/> 1} {c 3 1} {d 0 9}] 2",
            4,
            "Cumulative",
            t -> hard(t[0] != t[1] && t[0] != t[1] + 1 && (t[1] + 2 <= t[2] || t[2] + 3 <= t[1]))),
        new Case(
            "cumulative [{a c 1} {b d 1}] 1",
            3,
            "DenseTable",
            t -> hard(t[2] == 0 || t[3] == 0 || t[0] + t[2] <= t[1] || t[1] + t[3] <= t[0])));
  }

  @ParameterizedTest
  @MethodSource("wcsp")
  void inWcsp(Case one) throws IOException {
    check(
        one,
        read(
            "p.wcsp", "p 4 5 1 500\n" + (one.size + " ").repeat(4) + "\n4 0 1 2 3 -1 " + one.text));
  }

  @ParameterizedTest
  @MethodSource("xcsp")
  void inXcsp(Case one) throws IOException {
    String variables =
        IntStream.rangeClosed('a', 'd')
            .mapToObj("<variable name='%c' domain='D'/>"::formatted)
            .collect(Collectors.joining());
    String[] words = one.text.split(" ", 2);
    String text =
        """
        <instance><domains><domain name='D'>0..%d</domain></domains><variables>%s</variables>
        <constraints><constraint name='g' scope='a b c d' reference='global:%s'>
        <parameters>%s</parameters></constraint></constraints></instance>
        """;
    check(one, read("p.xml", text.formatted(one.size - 1, variables, words[0], words[1])));
  }

  private static void check(Case one, Problem problem) throws IOException {
    assertThat(problem.constraints())
        .map(Constraint::function)
        .map(function -> function.getClass().getSimpleName())
        .containsExactly(one.kinds.split(" "));
    int[] sizes = {one.size, one.size, one.size, one.size};
    int[] tuple = new int[sizes.length];
    do {
      long expected = one.cost.applyAsLong(tuple);
      Cost cost = problem.cost(tuple);
      assertThat(List.of(cost.violations(), cost.value().longValueExact()))
          .as(Arrays.toString(tuple))
          .containsExactly(expected == BROKEN ? 1L : 0L, Math.max(0, expected));
    } while (Tabulation.advance(tuple, sizes));
    GlobalFunctionsTest.assertSurvives(problem);
  }
}
