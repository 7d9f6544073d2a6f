package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.LZMAOutputStream;

/** The files of other solvers read alike however they are saved, compressed or named. */
class SavedSolverFilesTest {
  private static final List<String> EXTENSIONS =
      List.of("", ".txt", ".yaml", ".xml", ".wcsp", ".cfn", ".cnf", ".wcnf", ".uai", ".col");

  /** In each, the cost of two variables at 1 is not their cost at 0 and 1. */
  static Stream<Arguments> clean() {
    return Stream.of(
        Arguments.of(".wcsp", "# été\np 2 2 1 9\n2 2\n2 0 1 -1 wsum lin 1.5 <= 1\n"),
        Arguments.of(
            ".cfn",
            """
            # été
            {"problem": {"name": "p", "mustbe": "<9.0"},
            "variables": {"x": ["a", "b"], "y": 2},
            "functions": {"f": {"scope": ["x", "y"], "type": "salldiff",
            "params": {"metric": "var", "cost": 1.5}}}}
            """),
        Arguments.of(".cnf", "c été\np cnf 2 1\n-1 -2 0\n"),
        Arguments.of(".wcnf", "c été\np wcnf 2 2 9\n9 1 2 0\n4 -1 0\n"),
        Arguments.of(".wcnf", "c été\nh 1 2 0\n4 -1 0\n"),
        Arguments.of(".uai", "Markov\n2\n2 2\n1\n2 0 1\n4\n1 2 3 4e0\n"),
        Arguments.of(".col", "c été\np 2 1\ne 0 1\n"),
        Arguments.of(".col", "1 2 5\n"),
        Arguments.of(".graph", "% été\n3 2\n2\n1 3\n2\n"));
  }

  static byte[] packed(String kind, String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        kind.equals("bz2")
            ? new BZip2CompressorOutputStream(bytes, 1)
            : new LZMAOutputStream(bytes, new LZMA2Options(0), -1)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private static List<Object> costs(Problem problem) {
    int[] values = new int[problem.variables().size()];
    values[1] = 1;
    Object apart = problem.cost(values);
    values[0] = 1;
    return List.of(values.length, apart, problem.cost(values));
  }

  @ParameterizedTest
  @MethodSource("clean")
  void everySavingReadsAlike(String extension, String text) throws IOException {
    List<Object> clean = costs(read("graph" + extension, text));
    assertThat(clean).doesNotHaveDuplicates();
    List<byte[]> saved = new ArrayList<>(List.of(packed("bz2", text), packed("lzma", text)));
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      saved.add((Character.toString(0xFEFF) + text).getBytes(Charset.forName(charset)));
    }
    saved.add(text.getBytes(Charset.forName("windows-1252")));
    Stream.of(
            text.replace("\n", "\r\n"),
            text.replace('\n', '\r'),
            text.replace(' ', '\t'),
            text.replace(' ', (char) 0xA0),
            "\n" + text.replace("\n", " \t\n\n  "),
            text.strip(),
            text.toUpperCase(Locale.ROOT),
            text.toLowerCase(Locale.ROOT))
        .forEach(variant -> saved.add(variant.getBytes(UTF_8)));
    for (byte[] content : saved) {
      for (String as : List.of(extension, "", extension.toUpperCase(Locale.ROOT) + ".BZ2")) {
        assertThat(costs(read("graph" + as, content)))
            .as(new String(content, UTF_8))
            .isEqualTo(clean);
      }
    }
    for (String misleading : EXTENSIONS) {
      assertThat(costs(read("graph" + misleading, text))).as(misleading).isEqualTo(clean);
    }
  }

  @Test
  void yamlAndXcspAreKnownUnderAnyExtension() {
    for (String misleading : EXTENSIONS) {
      assertThat(read("p" + misleading, Samples.yaml("")).variables()).hasSize(3);
      assertThat(read("p" + misleading, Samples.xcsp("")).variables()).hasSize(3);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"c", "p", "h", "MARKOV", "404", "[a]", "variables:"})
  void aWcspProblemMayHaveAnyName(String name) {
    assertThat(read("p.wcsp", name + " 2 2 1 9\n2 2\n2 0 1 3 0\n").name()).isEqualTo(name);
  }

  @ParameterizedTest
  @CsvSource({
    "p.txt, AGENT 1/AGENT 2/VARIABLE 0 1 2/CONSTRAINT 0 1, ADOPT",
    "p.wcsp, VARIABLE 0 1 2/VARIABLE 1 1 2, ADOPT",
    "graph.col, %%MatrixMarket matrix coordinate pattern/3 3 1/2 1, Matrix Market",
    "p.cnf, * #variable= 2 #constraint= 1/+1 x1 >= 1;, OPB",
    "p.erg, 1/2/0/2/0.5 0.5, Ergo",
    "graph.txt, digraph g {/a -> b, Graphviz",
    "p.json, {\"agents\": {\"h\": {\"houseType\": 0}}}, SHDS",
    "p.yaml, events:/- {id: a}, pyDCOP scenario",
    "p, var 1..3: x;/solve satisfy;, MiniZinc"
  })
  void aFormatThatIsNotReadIsNamed(String name, String lines, String format) {
    assertRefused(name, lines.replace('/', '\n')).hasMessageContaining(format);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bz2", "lzma"})
  void aCutArchiveIsNamedAndNoneIsWritten(String kind, @TempDir Path directory) throws IOException {
    byte[] whole = packed(kind, "p cnf 1 1\n1 0\n");
    assertThatThrownBy(() -> read("p.cnf", Arrays.copyOf(whole, whole.length - 9)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cut short");
    assertThatThrownBy(
            () -> ProblemFiles.write(read("p", whole), directory.resolve("p.yaml." + kind)))
        .hasMessageContaining("only read");
  }
}
