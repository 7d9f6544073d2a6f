package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.cost;
import static dev.tandem.format.Samples.read;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.format.text.TextFile;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Problem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Files as people save them read like clean ones. */
class SavedFilesTest {
  private static final String BOM = Character.toString(0xFEFF);

  /** In each, two variables cost 1 when both are 1. */
  private static final Map<String, String> CLEAN =
      Map.of(
          "p.yaml",
          """
          # Café
          objective: min
          domains:
              d:
                  values: [0, 1]
          variables:
              été:
                  domain: d
              cœur:
                  domain: d
          constraints:
              c:
                  type: intention
                  function: |
                      if été == cœur:
                          return été
                      return 0
          """,
          "p.xml",
          """
          <?xml version="1.0" encoding="UTF-8"?>
          <instance>
              <domains><domain name="d">0 1</domain></domains>
              <variables><variable name="été" domain="d"/><variable name="cœur" domain="d"/></variables>
              <relations><relation name="r" semantics="soft" defaultCost="0">1: 1 1</relation></relations>
              <constraints><constraint name="c" scope="été cœur" reference="r"/></constraints>
          </instance>
          """,
          "p.wcsp",
          "été 2 2 1 9\n2 2\n2 0 1 0 1\n1 1 1\n",
          "graph.col",
          "c été\np edge 2 1\ne 1 2\n");

  @ParameterizedTest
  @ValueSource(strings = {"p.yaml", "p.xml", "p.wcsp", "graph.col"})
  void everySavingReadsAlike(String name) throws IOException {
    String text = CLEAN.get(name);
    Map<String, byte[]> saved = new LinkedHashMap<>();
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      saved.put(charset + " with a mark", (BOM + text).getBytes(Charset.forName(charset)));
    }
    saved.put("Windows-1252", text.getBytes(Charset.forName("windows-1252")));
    saved.put("CRLF", text.replace("\n", "\r\n").getBytes(UTF_8));
    saved.put("CR", text.replace("\n", "\r").getBytes(UTF_8));
    saved.put("tabs", text.replace("    ", "\t").replace(" ", "\t").getBytes(UTF_8));
    saved.put("no-break spaces", text.replace(' ', (char) 0xA0).getBytes(UTF_8));
    saved.put("blanks", ("\n" + text.replace("\n", " \t\n\n")).getBytes(UTF_8));
    saved.put("no last line end", text.strip().getBytes(UTF_8));
    saved.put("gzip", packed(text, false));
    saved.put("xz", packed(text, true));
    String names = names(read(name, text));
    saved.forEach(
        (how, content) -> {
          for (String as : List.of(name, name.replaceAll("\\..*", ""), name + ".GZ")) {
            Problem problem = read(as, content);
            assertThat(names(problem) + cost(problem, 1, 1) + cost(problem, 0, 1))
                .as("%s as %s", how, as)
                .isEqualTo(names + "10");
          }
        });
    String upper =
        name.substring(0, name.indexOf('.'))
            + name.substring(name.indexOf('.')).toUpperCase(Locale.ROOT);
    assertThat(names(read(upper, text))).isEqualTo(names);
  }

  private static String names(Problem problem) {
    return problem.variables().get(0).name() + problem.variables().get(1).name();
  }

  private static byte[] packed(String text, boolean xz) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        xz ? new XZOutputStream(bytes, new LZMA2Options(0)) : new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @Test
  void otherScriptsSurviveEveryBufferBoundary() {
    String text = CLEAN.get("p.yaml").replace("été", "温度").replace("cœur", "свет");
    for (String pad : List.of("", " ")) {
      assertThat(names(read("p.yaml", "#" + pad + "😀".repeat(9000) + "\n" + text)))
          .isEqualTo("温度свет");
    }
  }

  @Test
  void aGuessedEncodingIsNotedAndAnotherDeclaredOneIsRefused() {
    assertThat(
            read("p.yaml", CLEAN.get("p.yaml").getBytes(Charset.forName("windows-1252"))).notes())
        .singleElement()
        .asString()
        .contains("Windows-1252");
    String russian =
        CLEAN.get("p.xml").replace("UTF-8", "KOI8-R").replace("été", "да").replace("cœur", "нет");
    assertThatThrownBy(() -> read("p.xml", russian.getBytes(Charset.forName("KOI8-R"))))
        .hasMessage("p.xml:1: the encoding 'KOI8-R' is not read. Save it as UTF-8");
    assertThat(names(read("p.xml", russian))).isEqualTo("данет");
    String latin = CLEAN.get("p.xml").replace("UTF-8", "ISO-8859-1").replace("œ", "ö");
    assertThat(names(read("p.xml", latin.getBytes(ISO_8859_1)))).isEqualTo("étécöur");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM", "X-UTF-32BE-BOM"})
  void wideTextThatIsNotReadIsNamed(String charset) {
    CLEAN.forEach(
        (name, text) ->
            assertThatThrownBy(() -> read(name, text.getBytes(Charset.forName(charset))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("in UTF-32, or in UTF-16 with no byte-order mark"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
  void oneAccentIsFoundWhereverItLies(String charset) {
    for (String text : List.of("é", "é" + "x".repeat(99_999), "x".repeat(99_999) + "é")) {
      assertThat(TextFile.of("t", text.getBytes(Charset.forName(charset))).text()).isEqualTo(text);
    }
  }

  @Test
  void bytesThatSpellNoCharacterAreRefused() {
    byte[] text = (BOM + "a\uFFFD").getBytes(UTF_8);
    assertThat(TextFile.of("t", text).text()).isEqualTo("a\uFFFD");
    assertThatThrownBy(() -> TextFile.of("t", Arrays.copyOf(text, text.length - 1)))
        .hasMessageContaining("not valid UTF-8 text");
  }

  @Test
  void onlyAFileThatIsTooLargeToReadBackGetsANote() {
    assertThat(ProblemFiles.sizeNote(Limits.BYTES.most())).isEmpty();
    assertThat(ProblemFiles.sizeNote(Limits.BYTES.most() + 1).orElseThrow())
        .contains("has 536,870,913 bytes", ".wcsp");
  }

  @Test
  void tabsWhoseWidthMattersAreRefused() {
    assertRefused("p.yaml", "variables:\n  x:\n\tdomain: d\n")
        .hasMessageStartingWith("p.yaml:3: tabs and spaces are mixed");
  }

  @Test
  void unreadableFilesAreNamed(@TempDir Path directory) throws IOException {
    assertRefused("p.yaml", " \n").hasMessage("p.yaml: the file is empty");
    assertRefused("p.txt", "once upon a time").hasMessageContaining("not recognised");
    byte[] whole = packed(CLEAN.get("p.wcsp"), true);
    assertThatThrownBy(() -> read("p.wcsp.xz", Arrays.copyOf(whole, whole.length - 9)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> ProblemFiles.read(directory))
        .hasMessage(directory + ": this is a directory, not a file");
    assertThatThrownBy(() -> ProblemFiles.read(directory.resolve("no.yaml")))
        .hasMessageEndingWith("no.yaml: no such file or directory");
  }
}
