package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.python;
import static dev.tandem.format.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.expression.Expression;
import dev.tandem.expression.Formula;
import dev.tandem.format.PythonSamples.Snippet;
import dev.tandem.format.python.syntax.Program;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Tabulation;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The language, as far as it can be tested without CPython. */
class PythonTest {
  private static Problem converted(Problem problem) throws IOException {
    StringWriter text = new StringWriter();
    Format.YAML.write(problem, text);
    return read("p.yaml", text.toString());
  }

  @ParameterizedTest
  @MethodSource("dev.tandem.format.PythonSamples#snippets")
  void snippetsGiveWhatCPythonGives(Snippet snippet) throws IOException {
    String printed = snippet.printed();
    assertThat(PythonSamples.interpret(Program.function(snippet.printing()), new int[] {0, 5, 1}))
        .isEqualTo(printed);
    long checksum =
        IntStream.range(0, printed.length()).mapToLong(i -> (i + 1L) * printed.charAt(i)).sum();
    String expected = printed.matches("-?\\d{1,18}") ? printed : Long.toString(checksum);
    Problem problem = read("p.yaml", python(snippet.costing()));
    assertThat(cost(problem, -3, 2, "G")).isEqualTo(expected);
    assertThat(cost(converted(problem), -3, 2, "G")).isEqualTo(expected);
  }

  @Test
  void aThoroughTranslationAgreesWithTheInterpreter() {
    PythonGenerator generator = new PythonGenerator(1, false);
    int translated = 0;
    for (int n = 0; n < 150; n++) {
      String body = generator.body();
      Expression formula;
      try {
        formula = PythonSamples.translate(body, true);
      } catch (InputException noFormula) {
        continue;
      }
      translated++;
      Program program = Program.function(body);
      int[] tuple = new int[3];
      do {
        assertThat(Long.toString((long) formula.evaluate(tuple)))
            .as(body)
            .isEqualTo(PythonSamples.interpret(program, tuple));
      } while (Tabulation.advance(tuple, PythonSamples.SIZES));
    }
    assertThat(translated).isGreaterThan(75);
  }

  /** Thirty variables over a domain, where {@code ALL} in the function is the list of them. */
  private static String wide(String values, String function) {
    List<String> names = IntStream.range(0, 30).mapToObj(i -> "v" + i).toList();
    return "objective: min\ndomains: {d: {values: %s}}\nvariables: {%s}\nconstraints:\n  f:\n    function: |\n%s"
        .formatted(
            values,
            names.stream().map(name -> name + ": {domain: d}").collect(Collectors.joining(", ")),
            function.replace("\\n", "\n").replace("ALL", names.toString()).indent(6));
  }

  /** The costs are for the first, second and third value in turn, ten times over. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          [0, 1, 2]              @ load = [0] * 3\\nfor i, v in enumerate(ALL): load[v] += i\\nreturn max(load) @ 155
          [0, 1, 2]              @ sum(sorted(ALL, reverse=True)[:12])                              @ 22
          [0, 1, 2]              @ t = 0\\nfor v in ALL:\\n  if v == 2: break\\n  t += 1\\nreturn t @ 2
          [0, 1, 2]              @ def sq(v, by=1): return by * v * v\\nreturn sum(map(sq, ALL))    @ 50
          [0, 1, 2]              @ sys.maxsize if sum(ALL) > 29 else 1                              @ 0!
          [0, 1, 2]              @ 1e20 * (sum(ALL) > 30) + v1                                      @ 1
          [r_1, r_2, r_7]        @ sum(int(v.split('_')[1]) for v in ALL)                           @ 100
          [null, 1, a]           @ sum(2 if v is None else isinstance(v, str) for v in ALL)         @ 30
          [[0, 0], [0, 2], [3, 1]] @ sum(abs(p[0] - q[1]) + (p == q) for p, q in zip(ALL, ALL[1:])) @ 57
          """)
  void aHugeScopeStaysAFormulaAndConverts(String values, String function, String cost)
      throws IOException {
    Problem problem = read("p.yaml", wide(values, function));
    for (Problem read : List.of(problem, converted(problem))) {
      assertThat(read.constraints().get(0).function()).isInstanceOf(Formula.class);
      Domain domain = read.variables().get(0).domain();
      assertThat(cost(read, IntStream.range(0, 30).mapToObj(i -> domain.value(i % 3)).toArray()))
          .isEqualTo(cost);
    }
  }

  @Test
  void aHugeScopeThatHasNoFormulaIsRefusedWithTheReason() {
    assertRefused("p.yaml", wide("[0, 1]", "t = sum(ALL)\\nwhile t > 3: t -= 2\\nreturn t"))
        .hasMessageContaining("a while loop whose length depends on the variables")
        .hasMessageContaining("2,000,000 tuples");
    assertRefused("p.yaml", wide("[0, 1]", "a = []\\nb = a\\nb.append(sum(ALL))\\nreturn sum(a)"))
        .hasMessageContaining("a change to b, which is also kept elsewhere");
  }

  @Test
  void aHardConstraintOnAHugeScopeIsSeenToBeImpossible() {
    assertThat(read("p.yaml", wide("[0, 1]", "0 if sum(ALL) > 30 else inf")).notes())
        .singleElement()
        .asString()
        .contains("no tuple of values satisfies it");
    assertThat(read("p.yaml", wide("[0, 1]", "0 if sum(ALL) >= 30 else inf")).notes()).isEmpty();
  }

  @Test
  void aPenaltyTooLargeToSumIsHard() {
    for (String penalty : List.of("1e20", "9999999999999999999", "sys.maxsize", "10 ** 400")) {
      Problem problem = read("p.yaml", python(penalty + " if x == y else x + y"));
      assertThat(cost(problem, 1, 1, "R")).isEqualTo("0!");
      assertThat(cost(problem, 1, 2, "R")).isEqualTo("3");
      assertThat(problem.notes()).singleElement().asString().contains("read as a hard constraint");
    }
    assertRefused("p.yaml", python("-10 ** 400 * (x == y)"))
        .hasMessageContaining("cannot be a cost");
  }

  @Test
  void functionsThatDifferOnlyInTheirVariablesShareATableButOthersDoNot() {
    Problem problem =
        read(
            "p.yaml",
            Samples.yaml(
                """
                f: {function: "len(str(x)) * 10 + y"}
                g: {function: "len(str(y)) * 10 + x"}
                h: {function: "100 * int(f'{x}') + 0 * y"}
                i: {function: "100 * int(f'{x}') + 0 * x + 0 * y"}
                """));
    assertThat(cost(problem, -3, 2, "R")).isEqualTo("-571");
  }

  @Test
  void theScopeIsWhatIsNamedAndNotBound() {
    Constraint constraint =
        read("p.yaml", python("(lambda x: x)(len(str(y))) + len([c for c in 'ab'])"))
            .constraints()
            .get(0);
    assertThat(constraint.arity()).isOne();
    assertThat(constraint.variable(0)).isOne();
  }
}
