package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.python;
import static dev.tandem.format.Samples.yaml;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What Python may not reach, and what it may not spend. */
class PythonLimitsTest {
  /** Each line is a function, and the limit that it passes. */
  private static final List<String[]> EXCESSES =
      """
      while True: pass\\nreturn x @ steps of Python for one tuple
      while True:\\n  try: x = [x][0]\\n  except: pass\\nreturn x @ for one tuple
      sum(range(10 ** 12)) @ steps of Python for one tuple
      len([0] * 10 ** 9) @ items in one list
      len(list(range(10 ** 9))) @ items in one list
      len('ab' * 10 ** 12) @ items in one list
      len(c.center(10 ** 9)) @ items in one list
      s = c\\nwhile True: s += s\\nreturn 0 @ items in one list
      len(('a' * 10 ** 4).replace('a', 'b' * 10 ** 4)) @ items in one list
      len([[i] * 10 ** 5 for i in range(10 ** 5)]) @ bytes of Python values
      len({(i, i): [i] for i in range(10 ** 6)}) @ bytes of Python values
      v = []\\nwhile True: v.append(lambda: v)\\nreturn 0 @ bytes of Python values
      v = []\\nwhile True: v = [v]\\nreturn 0 @ bytes of Python values
      import itertools\\nreturn len(list(itertools.permutations(range(30)))) @ for one tuple
      9 ** 9 ** 9 @ bits in an integer
      1 << 10 ** 12 @ bits in an integer
      math.factorial(10 ** 9) @ bits in an integer
      t = 3\\nwhile True: t *= t\\nreturn 0 @ bits in an integer
      def f(n): return f(n + 1)\\nreturn f(x) @ nested calls
      v = []\\nv.append(v)\\nreturn len(str(v)) @ levels of nesting
      v = (1,)\\nfor i in range(60): v = (v, v)\\nreturn len({v, str(x)}) @ for one tuple
      g = [1]\\nfor i in range(10 ** 5): g = map(abs, g)\\nreturn sum(g) @ too deeply
      """
          .lines()
          .map(line -> line.replace("\\n", "\n").split(" @ ", -1))
          .toList();

  @TempDir Path directory;

  /** Prints the refusal of each excess on a line. */
  public static void main(String[] args) {
    for (String[] excess : EXCESSES) {
      try {
        Samples.read("p.yaml", python(excess[0]));
        System.out.println("read");
      } catch (InputException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  @Test
  void eachExcessIsRefusedByNameInASmallHeap() throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                PythonLimitsTest.class.getName())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    List<String> refusals =
        new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(process.waitFor()).isZero();
    for (int i = 0; i < EXCESSES.size(); i++) {
      assertThat(refusals.get(i))
          .as(EXCESSES.get(i)[0])
          .startsWith("p.yaml:7: constraint f")
          .contains(EXCESSES.get(i)[1]);
    }
  }

  @Test
  void aFileHasOneAllowanceForAllItsTuples() {
    assertRefused("p.yaml", python("len('a' * 10 ** 6) + x + y").replace("-3 .. 3", "0 .. 99"))
        .hasMessageContaining("steps of Python in a file");
  }

  /** A formula would sum the generator twice, but Python finds it empty the second time. */
  @Test
  void aTranslationIsStillCheckedOnceTheAllowanceForChecksIsSpent() {
    StringBuilder constraints = new StringBuilder();
    for (int i = 0; i < 200; i++) {
      constraints.append(
          "free%d: {function: 'return 0 * sum([x, y%s])'}\n".formatted(i, ", 0".repeat(1000)));
    }
    constraints.append("f: {function: \"g = (v for v in [x, y])\\nreturn sum(g) + 10 * sum(g)\"}");
    assertThat(cost(Samples.read("p.yaml", yaml(constraints.toString())), 1, 2, "R"))
        .isEqualTo("3");
  }

  @Test
  void aTranslationThatNoTupleConfirmsIsNotUsed() {
    assertRefused("p.yaml", python("unused = 1 // (x - x)\nreturn y"))
        .hasMessageContaining("by zero");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          len(open('costs.txt').read())      @ calls open(), which is not among
          eval('1')                          @ calls eval(), which is not among
          import random\\nreturn 1           @ never runs code
          from sys import argv\\nreturn 1    @ sys.argv, which is not supported
          len(().__class__.__name__)         @ the attribute __class__
          len('{0.real}'.format(x))          @ the format
          try: return c.encode()\\nexcept: return 1 @ not among the supported methods
          class A: pass\\nreturn 1           @ 'class' is not supported
          """)
  void nothingOutsideTheLanguageIsReached(String function, String cause) {
    assertRefused("p.yaml", python(function.replace("\\n", "\n"))).hasMessageContaining(cause);
  }

  private Problem withSource(String source) throws IOException {
    Path file = Files.createDirectories(directory.resolve("own")).resolve("p.yaml");
    Files.writeString(
        file, yaml("f: {source: '%s', function: 'source.gap(x, y)'}".formatted(source)));
    return ProblemFiles.read(file);
  }

  @Test
  void aSourceFileIsInterpretedAfreshForEachTuple() throws IOException {
    Files.writeString(
        Files.createDirectories(directory.resolve("own/lib")).resolve("costs.py"),
        """
        from math import fabs
        SEEN = []
        calls = 0

        def gap(a, b, scale=10):
            global calls
            calls += 1
            SEEN.append(a)
            return scale * fabs(a - b) + len(SEEN) + calls

        if __name__ == '__main__':
            import os
        """);
    Files.createSymbolicLink(directory.resolve("own/link.py"), Path.of("lib/costs.py"));
    assertThat(cost(withSource("./lib/costs.py"), 3, 1, "R")).isEqualTo("22");
    assertThat(cost(withSource("link.py"), 3, 1, "R")).isEqualTo("22");
  }

  @Test
  void aSourceFileMustBeInTheProblemsFolder() throws IOException {
    Path outside = Files.writeString(directory.resolve("costs.py"), "def gap(a, b): return 1\n");
    Path own = Files.createDirectories(directory.resolve("own"));
    Files.createSymbolicLink(own.resolve("link.py"), outside);
    Files.createSymbolicLink(own.resolve("up"), directory);
    for (String source :
        List.of("../costs.py", "../absent.py", outside.toString(), "link.py", "up/costs.py")) {
      assertThatThrownBy(() -> withSource(source))
          .hasMessageContaining("outside the problem's own folder");
    }
    assertThatThrownBy(() -> withSource("absent.py"))
        .hasMessageEndingWith(
            "p.yaml:5: constraint f: its source absent.py: no such file or directory");
    Files.writeString(own.resolve("bad.py"), "def gap(a, b):\n  return a +\n");
    assertThatThrownBy(() -> withSource("bad.py"))
        .hasMessageContaining("its source bad.py")
        .hasMessageContaining("line 2");
  }
}
