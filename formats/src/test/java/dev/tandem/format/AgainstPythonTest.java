package dev.tandem.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.expression.Expression;
import dev.tandem.format.PythonSamples.Snippet;
import dev.tandem.format.python.syntax.Program;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Written and random Python against CPython, which must be 3.11 or later. */
@Tag("extra")
@Tag("python")
class AgainstPythonTest {
  private static final List<String> LEAVES =
      List.of("x", "y", "x", "y", "0", "1", "3", "0.1", "2.5", "True");
  private static final List<String> FORMS =
      List.of(
          "@ + @",
          "@ - @",
          "@ * @",
          "@ / @",
          "@ // @",
          "@ % @",
          "(@) ** 2",
          "2 ** -y * @",
          "-@",
          "(@)",
          "(@ < @ <= @)",
          "(@ == @)",
          "(@ and @ or @)",
          "(not @ > @)",
          "(@ if @ else @)",
          "abs(@)",
          "round(@)",
          "round(@, 1)",
          "int(@)",
          "min(@, @)",
          "max([@, @])",
          "(@ in (@, @))",
          "(int(@) ^ int(@) & 5 | 8)",
          "len({@, @, @})",
          "[@, @][x]",
          "{0: @, 1: @}.get(y, @)",
          "sum(1 for v in [@, @] if v > @)",
          "max([v for v in (@, @) if v != y])",
          "(@ if ('a' if x else 'b') < 'b' else @)");
  private static final String SCRIPT =
      """
      import sys
      for line in sys.stdin:
          f = eval('lambda x, y: ' + line)
          for x in range(-2, 3):
              for y in range(-2, 3):
                  try:
                      print(float(f(x, y)), end=' ')
                  except (ArithmeticError, LookupError, ValueError):
                      print('fails', end=' ')
          print()
      """;

  private static final String BODIES =
      """
      import math, sys
      for line in sys.stdin:
          exec('def f(x, y, c):\\n ' + line.replace('\\0', '\\n '))
          for x in range(-3, 4):
              for y in range(-3, 4):
                  for c in 'RGB':
                      try:
                          print(f(x, y, c))
                      except (ArithmeticError, LookupError, ValueError):
                          print('fails')
      """;
  private static final int TUPLES = 7 * 7 * 3;

  @TempDir Path directory;

  private static String expression(Random random, int depth) {
    if (depth == 0) {
      return LEAVES.get(random.nextInt(LEAVES.size()));
    }
    return Pattern.compile("@")
        .matcher(FORMS.get(random.nextInt(FORMS.size())))
        .replaceAll(hole -> expression(random, random.nextInt(depth)));
  }

  @Test
  void valuesAgreeAndStayWithinTheirExtent() throws Exception {
    Random random = new Random(4);
    List<String> sources = Stream.generate(() -> expression(random, 4)).limit(5000).toList();
    List<String> lines = run(SCRIPT, sources);
    int compared = 0;
    for (int i = 0; i < sources.size(); i++) {
      Expression ours = PythonSamples.translate(sources.get(i), false);
      String[] expected = lines.get(i).split(" ", -1);
      for (int cell = 0; cell < 25; cell++) {
        // Python also fails on a part whose value is never used; Tandem fails only on a used one.
        if (!expected[cell].equals("fails")) {
          double value = evaluate(ours, cell, sources.get(i));
          assertThat(value)
              .as(sources.get(i))
              .isCloseTo(Double.parseDouble(expected[cell]), within(1e-14 * Math.abs(value)));
          assertThat(value + 0.0)
              .as(sources.get(i))
              .isBetween(ours.interval().low() - 1e-300, ours.interval().high() + 1e-300);
          compared++;
        }
      }
    }
    assertThat(compared).isGreaterThan(90_000);
  }

  private static double evaluate(Expression expression, int cell, String source) {
    try {
      return expression.evaluate(new int[] {cell / 5 + 1, cell % 5 + 1, 0});
    } catch (InputException e) {
      throw new AssertionError(source + " at cell " + cell, e);
    }
  }

  @Test
  void writtenSnippetsAgree() throws Exception {
    List<Snippet> snippets = PythonSamples.snippets();
    List<String> printing = snippets.stream().map(Snippet::printing).toList();
    assertThat(assertInterpreted(printing)).isEqualTo((long) snippets.size() * TUPLES);
    List<String> costing = snippets.stream().map(Snippet::costing).toList();
    assertThat(assertRead(costing)).isEqualTo(snippets.size());
  }

  @Test
  void generatedBodiesAgreeAndFailAlike() throws Exception {
    List<String> bodies = Stream.generate(new PythonGenerator(5, true)::body).limit(1500).toList();
    assertThat(assertInterpreted(bodies)).isGreaterThan((long) bodies.size() * TUPLES / 2);
  }

  @Test
  void generatedBodiesAgreeAsFilesAndAsFormulas() throws Exception {
    List<String> bodies = Stream.generate(new PythonGenerator(6, false)::body).limit(500).toList();
    assertThat(assertRead(bodies)).isEqualTo(bodies.size());
    Iterator<String> answers = answers(bodies);
    int translated = 0;
    for (String body : bodies) {
      List<String> expected = Stream.generate(answers::next).limit(TUPLES).toList();
      Expression formula;
      try {
        formula = PythonSamples.translate(body, true);
      } catch (InputException noFormula) {
        continue;
      }
      assertThat(tuples().map(tuple -> Long.toString((long) formula.evaluate(tuple))).toList())
          .as(body)
          .isEqualTo(expected);
      translated++;
    }
    assertThat(translated).isGreaterThan(bodies.size() / 2);
  }

  /** Returns how many tuples had a value. */
  private long assertInterpreted(List<String> bodies) throws Exception {
    Iterator<String> answers = answers(bodies);
    long valued = 0;
    for (String body : bodies) {
      Program program = Program.function(body);
      for (int[] tuple : tuples().toList()) {
        String expected = answers.next();
        assertThat(PythonSamples.interpret(program, tuple))
            .as(() -> body + "\nat " + Arrays.toString(tuple))
            .isEqualTo(expected);
        valued += expected.equals("fails") ? 0 : 1;
      }
    }
    return valued;
  }

  /** Returns how many bodies had a value for every tuple, and so were read from a file. */
  private int assertRead(List<String> bodies) throws Exception {
    Iterator<String> answers = answers(bodies);
    int read = 0;
    for (String body : bodies) {
      List<String> expected = Stream.generate(answers::next).limit(TUPLES).toList();
      if (!expected.contains("fails")) {
        Problem problem = Samples.read("p.yaml", Samples.python(body));
        assertThat(tuples().map(tuple -> problem.cost(tuple).value().toPlainString()).toList())
            .as(body)
            .isEqualTo(expected);
        read++;
      }
    }
    return read;
  }

  private static Stream<int[]> tuples() {
    return IntStream.range(0, TUPLES).mapToObj(n -> new int[] {n / 21, n / 3 % 7, n % 3});
  }

  /** CPython's answer for each body and then each tuple. */
  private Iterator<String> answers(List<String> bodies) throws Exception {
    return run(BODIES, bodies.stream().map(body -> body.replace('\n', '\0')).toList()).iterator();
  }

  private List<String> run(String script, List<String> lines) throws Exception {
    Path answers = directory.resolve("answers");
    Process python =
        new ProcessBuilder("python3", "-X", "utf8", "-W", "ignore", "-c", script)
            .redirectInput(Files.write(directory.resolve("sources"), lines).toFile())
            .redirectOutput(answers.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    assertThat(python.waitFor()).isZero();
    return Files.readAllLines(answers);
  }
}
