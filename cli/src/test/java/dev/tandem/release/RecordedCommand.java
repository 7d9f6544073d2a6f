package dev.tandem.release;

import dev.tandem.cli.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A line of a release's commands.txt. Each path in it begins with "./", and ">" keeps the output.
 */
record RecordedCommand(List<String> words) {
  static List<RecordedCommand> of(Release release) throws IOException {
    return release.entries("commands.txt").stream().map(RecordedCommand::new).toList();
  }

  /** The command that stored a folder. */
  static RecordedCommand thatWrote(Release release, String folder) throws IOException {
    return of(release).stream()
        .filter(command -> command.after("--out").equals("./" + folder))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no command of " + release + " writes " + folder));
  }

  /** The word that follows another, or nothing. */
  String after(String word) {
    return words.contains(word) ? words.get(words.indexOf(word) + 1) : "";
  }

  RecordedCommand replacing(String pattern, String word) {
    return new RecordedCommand(words.stream().map(w -> w.matches(pattern) ? word : w).toList());
  }

  void runIn(Path folder) throws IOException {
    List<Object> arguments = new ArrayList<>();
    for (String word : words.stream().takeWhile(word -> !word.equals(">")).toList()) {
      arguments.add(word.startsWith("./") ? folder.resolve(word).normalize() : word);
    }
    for (String path : Stream.of(after(">"), after("--trace")).filter(p -> !p.isEmpty()).toList()) {
      Files.createDirectories(folder.resolve(path).getParent());
    }
    String printed = Commands.expect(0, arguments.toArray()).out();
    if (words.contains(">")) {
      Files.writeString(folder.resolve(after(">")), printed);
    }
  }
}
