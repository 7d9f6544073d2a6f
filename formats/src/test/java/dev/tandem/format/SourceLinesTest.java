package dev.tandem.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.Constraint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each constraint knows the line on which its file begins to define it. */
class SourceLinesTest {
  static Stream<Arguments> files() {
    return Stream.of(
        Arguments.of(
            "p.yaml", Samples.yaml("a: {function: x}\n\nb:\n  function: x + y"), List.of(5, 7)),
        Arguments.of("p.xml", Samples.functional("add(x,y)"), List.of(6)),
        Arguments.of(
            "p.wcsp", "p 2 2 2 9\n2 2\n2 0 1 5 2\n0 0 1\n1 1 0\n\n1 0\n0 1\n1 3", List.of(3, 7)),
        Arguments.of("p.cnf", "p cnf 2 2\nc note\n1 2\n0\n-1 0\n", List.of(3, 5)),
        Arguments.of("p.wcnf", "h 1 2 0\n\n3 -1 0\n", List.of(1, 3)),
        Arguments.of(
            "p.uai", "MARKOV\n1\n2\n2\n1 0\n1 0\n\n2\n0.5 0.5\n2\n0.1 0.9\n", List.of(8, 10)),
        Arguments.of(
            "p.cfn",
            "{problem: {name: p, mustbe: <9}\nvariables: {a: 2}\nfunctions: {\nf: {scope: [a], costs: [1, 2]}\n\ng: {scope: [a], costs: [2, 1]}}}",
            List.of(4, 6)),
        Arguments.of("p.graph", "4 3\n2\n1 3\n% note\n2 4\n3\n", List.of(2, 3, 5)));
  }

  @ParameterizedTest
  @MethodSource("files")
  void inEveryFormat(String name, String text, List<Integer> lines) {
    List<Constraint> constraints = Samples.read(name, text).constraints();

    assertThat(constraints).allMatch(constraint -> constraint.file().equals(name));
    assertThat(constraints.stream().map(Constraint::line)).containsExactlyElementsOf(lines);
  }

  @Test
  void anEdgeHasTheFirstLineThatListsIt() {
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(seed);
      Map<Integer, String> expected = new TreeMap<>();
      List<String> lines = new ArrayList<>(List.of("p edge 40 200"));
      while (lines.size() <= 200) {
        int one = 1 + random.nextInt(40);
        int other = 1 + random.nextInt(40);
        lines.add("e " + one + " " + other);
        int low = Math.min(one, other);
        int high = Math.max(one, other);
        if (low < high) {
          expected.putIfAbsent(100 * low + high, "e" + low + "_" + high + ":" + lines.size());
        }
      }

      assertThat(
              Samples.read("graph.col", String.join("\n", lines)).constraints().stream()
                  .map(edge -> edge.name() + ":" + edge.line()))
          .containsExactlyElementsOf(expected.values());
    }
  }
}
