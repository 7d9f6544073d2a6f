package dev.tandem.format;

import static dev.tandem.format.Samples.assertRefused;
import static dev.tandem.format.Samples.python;
import static dev.tandem.format.Samples.xcsp;
import static dev.tandem.format.Samples.yaml;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.problem.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  @TempDir Path directory;

  @Test
  void shortFilesThatDeclareHugeProblemsAreRefused() {
    assertRefused("p.wcsp", "p 2000000000 2 1 9")
        .hasMessage("p.wcsp:1: over the limit of 1,000,000 variables");
    assertRefused("p.wcsp", "p 1 2 1 9\n2000000000").hasMessageContaining("values in a domain");
    assertRefused("p.wcsp", "p 1 2 1 9\n2\n2000000000")
        .hasMessageContaining("variables in a constraint");
    assertRefused("p.wcsp", "p 1 2 1 9\n2\n1 0 0 2000000000").hasMessageContaining("listed tuples");
    assertRefused("p.wcsp", "p 1 2 1 9\n2\n1 0 0 19000000").hasMessageContaining("the file ends");
    assertRefused("graph.col", "p edge 2000000000 1").hasMessageContaining("1,000,000 variables");
    assertRefused("p.yaml", yaml("").replace("-3 .. 3", "0 .. 9999999999"))
        .hasMessageContaining("values in a domain");
    assertRefused("p.xml", xcsp("").replace("-3..3", "0..9999999999"))
        .hasMessageContaining("values in a domain");
  }

  @Test
  void nestingAndAliasesAreBounded() {
    assertRefused("p.yaml", "a: " + "[".repeat(10_000)).hasMessageContaining("levels of nesting");
    assertRefused("p.xml", "<a>".repeat(10_000)).hasMessageContaining("levels of nesting");
    assertRefused("p.yaml", python("(".repeat(10_000))).hasMessageContaining("levels of nesting");
    assertRefused("p.yaml", python("-".repeat(10_000))).hasMessageContaining("levels of nesting");
    StringBuilder laughs = new StringBuilder("a0: &a0 ha\n");
    for (int i = 1; i < 40; i++) {
      laughs.append("a%d: &a%1$d [*a%d, *a%2$d]\n".formatted(i, i - 1));
    }
    assertRefused("p.yaml", laughs.toString()).hasMessageContaining("YAML aliases");
  }

  @Test
  void whatUnpacksPastTheLimitIsRefusedInASmallHeap() throws Exception {
    ByteArrayOutputStream megabyte = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(megabyte)) {
      out.write(" ".repeat(1 << 20).getBytes(UTF_8));
    }
    Path file = directory.resolve("p.yaml.gz");
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int i = 0; i <= Limits.BYTES.most() >> 20; i++) {
        megabyte.writeTo(out);
      }
    }
    assertThat(refusalInASmallHeap(file))
        .contains("standard input: over the limit")
        .contains("once unpacked");
  }

  @Test
  void runningOutOfMemoryIsAClearError() throws Exception {
    Path file = Files.writeString(directory.resolve("p.col"), "p edge 1000000 0\n");
    assertThat(refusalInASmallHeap(file)).contains("standard input: too large for Java's");
  }

  private String refusalInASmallHeap(Path input) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                "dev.tandem.cli.Main",
                "convert",
                "-",
                "--colors=3",
                "--out=" + directory.resolve("out.yaml"))
            .redirectInput(input.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(2);
    assertThat(output).doesNotContain("\tat ");
    return output;
  }
}
