package dev.tandem.cli;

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

/** Input that does not fit in memory gets a clear error. */
class SmallHeapTest {
  @TempDir Path directory;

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
                Main.class.getName(),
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
