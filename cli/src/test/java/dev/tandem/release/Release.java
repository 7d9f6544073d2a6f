package dev.tandem.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The record of what a release offered and stored. The README beside the records describes them.
 */
public record Release(String version) {
  private static final Path RECORDS = Path.of("src/test/resources/release");

  /** A folder that the release wrote. */
  record Folder(Release release, String name) {
    Path resolve(String file) {
      return release.resolve("files").resolve(name).resolve(file);
    }

    RecordedCommand command() throws IOException {
      return RecordedCommand.thatWrote(release, name);
    }

    @Override
    public String toString() {
      return name + " of " + release;
    }
  }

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

  /** For what not every release had. JUnit fails a test that is given none. */
  static List<Release> having(String name) throws IOException {
    return all().stream().filter(release -> Files.exists(release.resolve(name))).toList();
  }

  /** The folders of all releases that hold such a file. */
  static List<Folder> foldersWith(String file) throws IOException {
    List<Folder> found = new ArrayList<>();
    for (Release release : all()) {
      try (Stream<Path> entries = Files.list(release.resolve("files"))) {
        entries
            .filter(entry -> Files.exists(entry.resolve(file)))
            .sorted()
            .forEach(entry -> found.add(new Folder(release, entry.getFileName().toString())));
      }
    }
    return found;
  }

  /** The lines of a list in any release, each once. */
  static List<String> linesOfAll(String list) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Release release : all()) {
      lines.addAll(release.lines(list));
    }
    return lines.stream().distinct().toList();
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

  /** Leaves out the folders, which the release wrote. */
  void copyInputsTo(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(resolve("files"))) {
      for (Path file : entries.filter(Files::isRegularFile).toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
  }

  @Override
  public String toString() {
    return version;
  }
}
