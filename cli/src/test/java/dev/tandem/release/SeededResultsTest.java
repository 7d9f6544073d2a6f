package dev.tandem.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import dev.tandem.cli.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** A seed gives what it gave in each release. */
class SeededResultsTest {
  @TempDir Path folder;

  @EachRelease
  void everySimulatedRunIsRepeated(Release release) throws IOException {
    Path record = release.resolve("seeded/results.txt");
    List<SeededRun> runs = SeededRun.read(record);

    assertThat(runs).isNotEmpty();
    assertAll(
        "runs that differ from " + record,
        runs.stream().map(run -> () -> assertRepeats(run, record.getParent())));
  }

  private void assertRepeats(SeededRun recorded, Path inputs) {
    String command = "tandem solve " + recorded.arguments() + " --mode sim";
    SeededRun today;
    try {
      today = recorded.repeat(inputs, folder);
    } catch (IOException | RuntimeException e) {
      throw new AssertionError(command + " fails: " + e, e);
    }
    List<String> lost =
        recorded.fields().stream().filter(field -> !today.fields().contains(field)).toList();

    assertThat(recorded.fields()).as(command).isNotEmpty();
    assertThat(lost)
        .withFailMessage("%s%n  no longer gives %s. Its row would now be%n%s", command, lost, today)
        .isEmpty();
  }

  @EachRelease
  void everyRandomProblemIsRepeated(Release release) throws IOException {
    for (List<String> arguments : release.entries("seeded/generated.txt")) {
      String name = arguments.get(arguments.size() - 1);
      Path written = folder.resolve(name);
      Object[] command = ("generate " + String.join(" ", arguments)).split(" ", -1);
      command[command.length - 1] = written.toString();

      Commands.expect(0, command);

      assertThat(written)
          .as("tandem generate %s", String.join(" ", arguments))
          .hasContent(Files.readString(release.resolve("seeded/" + name)));
    }
  }
}
