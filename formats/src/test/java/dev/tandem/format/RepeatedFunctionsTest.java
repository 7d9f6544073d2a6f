package dev.tandem.format;

import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A function that a file repeats over other variables reads just as it would alone. */
class RepeatedFunctionsTest {
  private static final String HEAD =
      """
      objective: min
      domains: {d: {values: [0 .. 2]}, e: {values: [5, 1, 3]}}
      variables: {a: {domain: d}, b: {domain: d}, count: {domain: d}, e: {domain: e}}
      constraints:
      """;

  private static String constraint(int number, String function) {
    return "  c%d: {function: \"%s\"}\n".formatted(number, function);
  }

  private static List<Integer> scope(Constraint constraint) {
    return IntStream.range(0, constraint.arity()).mapToObj(constraint::variable).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "P - 2 * Q",
        "P if Q > 1 else 7 * R",
        "{'a': 1, 'b': 2, 'count': 3, 'e': 4}['P'] * Q",
        "[P, Q].count(1) + 1e1 * R",
        "sum(P * Q for P in [1, 2]) + R",
        "t = P\\nif t > Q: return R\\nreturn 9"
      })
  void scopesAndCostsAreThoseOfAPlainReading(String template) {
    List<String> names = List.of("a", "b", "count", "e");
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      String function = template;
      for (String place : List.of("P", "Q", "R")) {
        function = function.replace(place, names.get(random.nextInt(names.size())));
      }
      lines.add(constraint(i, function));
    }
    Problem all = read("p.yaml", HEAD + String.join("", lines));
    for (int i = 0; i < lines.size(); i++) {
      Constraint alone = read("p.yaml", HEAD + lines.get(i)).constraints().get(0);
      Constraint among = all.constraints().get(i);
      assertThat(scope(among)).as(lines.get(i)).isEqualTo(scope(alone));
      assertThat(among.function()).as(lines.get(i)).isEqualTo(alone.function());
    }
  }

  @Test
  void eachRepeatCountsInANote() {
    StringBuilder file = new StringBuilder(HEAD);
    IntStream.range(0, 5).forEach(i -> file.append(constraint(i, "a ^ b")));
    assertThat(read("p.yaml", file.toString()).notes())
        .singleElement()
        .asString()
        .endsWith("(and 4 more like it)");
  }
}
