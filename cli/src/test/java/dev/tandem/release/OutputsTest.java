package dev.tandem.release;

import static dev.tandem.release.Contents.assertKeepsRows;
import static dev.tandem.release.Contents.json;
import static dev.tandem.release.Contents.losses;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tandem.host.HostObserver;
import dev.tandem.node.NodeServer;
import dev.tandem.store.RunFolder;
import dev.tandem.stream.Address;
import dev.tandem.transport.Credentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's code runs each release's commands, and writes all that their scripts could read. */
class OutputsTest {
  @TempDir static Path folder;

  @BeforeAll
  static void runTheCommands() throws IOException {
    try (NodeServer node =
        new NodeServer(
            new Address("127.0.0.1", 0), "", "east", Credentials.PLAINTEXT, HostObserver.NONE)) {
      for (Release release : Release.all()) {
        Path today = Files.createDirectory(written(release, ""));
        release.copyInputsTo(today);
        for (RecordedCommand command : RecordedCommand.of(release)) {
          command.replacing("NODES", node.address().toString()).runIn(today);
        }
        RunFolder.storeFailure("out of memory", today.resolve("failure"));
      }
    }
  }

  private static Path written(Release release, String file) {
    return folder.resolve(release.version()).resolve(file);
  }

  @EachRelease
  void everyJsonFieldKeepsItsPlaceAndType(Release release) throws IOException {
    List<String> lost = new ArrayList<>();
    for (String line : release.lines("json-fields.txt")) {
      String[] words = line.split(" ", 3);
      if (valuesAt(json(written(release, words[0])), words[2])
          .noneMatch(
              value -> value.getNodeType().name().toLowerCase(Locale.ROOT).equals(words[1]))) {
        lost.add(line);
      }
    }
    assertThat(lost).as("JSON fields of %s that are gone or have another type", release).isEmpty();
  }

  /** A star in the pointer stands for each item of an array. */
  private static Stream<JsonNode> valuesAt(JsonNode root, String pointer) {
    String[] parts = pointer.split("/\\*", 2);
    JsonNode value = root.at(parts[0]);
    return parts.length == 1
        ? Stream.of(value)
        : value.valueStream().flatMap(item -> valuesAt(item, parts[1]));
  }

  @EachRelease
  void solvePrintsTheResultThatItStores(Release release) throws IOException {
    assertThat(json(written(release, "printed/solve.json")))
        .isEqualTo(json(written(release, "run/result.json")));
  }

  @EachRelease
  void everyCsvColumnKeepsItsPlace(Release release) throws IOException {
    for (List<String> entry : release.entries("csv-columns.txt")) {
      assertThat(Files.readAllLines(written(release, entry.get(0))).get(0).split(",", -1))
          .as("%s of %s", entry.get(0), release)
          .startsWith(entry.get(1).split(",", -1));
    }
  }

  @EachRelease
  void aSimulatedStudyIsRepeated(Release release) throws IOException {
    List<String> studies =
        RecordedCommand.of(release).stream()
            .filter(command -> command.words().get(0).equals("experiment"))
            .map(command -> command.after("--out"))
            .toList();

    assertThat(studies).isNotEmpty();
    for (String study : studies) {
      for (String table : List.of(study + "/curves.csv", study + "/means.csv")) {
        assertKeepsRows(written(release, table), release.resolve("files/" + table));
      }
    }
  }

  static List<Release.Folder> traced() throws IOException {
    return Release.foldersWith("trace.json");
  }

  @ParameterizedTest
  @MethodSource("traced")
  void aSimulatedRunsTraceKeepsEveryEvent(Release.Folder run) throws IOException {
    JsonNode old = json(run.resolve("trace.json"));
    JsonNode today = json(written(run.release(), run.name() + "/trace.json"));
    old.findParents("about")
        .forEach(facts -> ((ObjectNode) facts).remove(List.of("version", "about")));

    assertThat(old.get("traceEvents"))
        .isNotEmpty()
        .filteredOn(
            event ->
                today.path("traceEvents").valueStream().noneMatch(e -> losses(e, event).isEmpty()))
        .as("events that are gone")
        .isEmpty();
    assertThat(losses(today.path("otherData"), old.get("otherData"))).isEmpty();
  }
}
