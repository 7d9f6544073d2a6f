package dev.tandem.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * The record of what a release offered and stored. The README beside the records describes them.
 */
public record Release(String version) {
  private static final Path RECORDS = Path.of("src/test/resources/release");

  /** One for each folder of records. */
  public static List<Release> all() throws IOException {
    try (Stream<Path> entries = Files.list(RECORDS)) {
      return entries
          .filter(Files::isDirectory)
          .sorted()
          .map(folder -> new Release(folder.getFileName().toString()))
          .toList();
    }
  }

  /** To be read only. A test that writes works on a {@link #copyFilesTo copy}. */
  public Path resolve(String name) {
    return RECORDS.resolve(version).resolve(name);
  }

  List<String> lines(String list) throws IOException {
    List<String> lines = Files.readAllLines(resolve(list));
    assertThat(lines).as("%s of %s", list, version).isNotEmpty();
    return lines;
  }

  /** The words of each line. */
  List<List<String>> entries(String list) throws IOException {
    return lines(list).stream().map(line -> List.of(line.split(" ", -1))).toList();
  }

  void copyFilesTo(Path folder) throws IOException {
    Path files = resolve("files");
    try (Stream<Path> all = Files.walk(files)) {
      for (Path file : all.skip(1).toList()) {
        Files.copy(file, folder.resolve(files.relativize(file)));
      }
    }
  }

  @Override
  public String toString() {
    return version;
  }
}
