package dev.tandem.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What release 0.1.0 offered and stored. The README in its folder says how each file was made. */
final class FirstRelease {
  static final ObjectMapper JSON = new ObjectMapper();

  private static final Path RECORD = Path.of("src/test/resources/release/0.1.0");

  /** To be read only. A test that writes works on a {@link #copyFilesTo copy}. */
  static final Path FILES = RECORD.resolve("files");

  private FirstRelease() {}

  static List<String> lines(String list) throws IOException {
    List<String> lines = Files.readAllLines(RECORD.resolve(list));
    assertThat(lines).as(list).isNotEmpty();
    return lines;
  }

  /** The words of each line. */
  static List<List<String>> entries(String list) throws IOException {
    return lines(list).stream().map(line -> List.of(line.split(" ", -1))).toList();
  }

  static void copyFilesTo(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(FILES)) {
      for (Path file : all.skip(1).toList()) {
        Files.copy(file, folder.resolve(FILES.relativize(file)));
      }
    }
  }

  static JsonNode json(Path file) throws IOException {
    return JSON.readTree(file.toFile());
  }
}
