package dev.tandem.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CodeDigestTest {
  @TempDir Path folder;

  @Test
  void aRebuildOfTheSameCodeHasTheSameDigestAsAJarOrAFolder() throws IOException {
    String first = jar(0, "my/A.class=a", "my/weights=1", "META-INF/MANIFEST.MF=Monday");

    assertThat(first).matches("[0-9a-f]{64}");
    assertThat(jar(1L << 40, "META-INF/MANIFEST.MF=Friday", "my/weights=1", "my/A.class=a"))
        .isEqualTo(first);
    assertThat(tree("my/A.class=a", "my/weights=1", "my/.DS_Store=x")).isEqualTo(first);
  }

  @Test
  void anyChangeToAClassOrAResourceChangesIt() throws IOException {
    assertThat(
            List.of(
                tree("my/A.class=a", "my/A$1.class=b", "weights=1"),
                tree("my/A.class=a", "my/A$1.class=c", "weights=1"),
                tree("my/A.class=a", "my/A$2.class=b", "weights=1"),
                tree("my/A.class=a", "my/A$1.class=b", "weights=2"),
                tree("my/A.class=a", "weights=1")))
        .doesNotHaveDuplicates();
  }

  @Test
  void resultsThatAreWrittenBesideSourcesDoNotCount() throws IOException {
    assertThat(tree("A.java=a", "A.class=a", "out/result.json={}"))
        .isEqualTo(tree("A.java=a", "A.class=a"))
        .isNotEqualTo(tree("A.java=a", "A.class=b"));
  }

  private String jar(long time, String... entries) throws IOException {
    Path jar = Files.createTempFile(folder, "plug in", ".jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (String entry : entries) {
        String[] parts = entry.split("=", 2);
        ZipEntry file = new ZipEntry(parts[0]);
        file.setTime(time);
        out.putNextEntry(file);
        out.write(parts[1].getBytes(UTF_8));
      }
    }
    return CodeDigest.of(jar);
  }

  private String tree(String... entries) throws IOException {
    Path root = Files.createTempDirectory(folder, "classes");
    for (String entry : entries) {
      String[] parts = entry.split("=", 2);
      Files.createDirectories(root.resolve(parts[0]).getParent());
      Files.writeString(root.resolve(parts[0]), parts[1]);
    }
    return CodeDigest.of(root);
  }
}
