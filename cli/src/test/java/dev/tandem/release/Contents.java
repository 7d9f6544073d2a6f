package dev.tandem.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tandem.experiment.Studies;
import dev.tandem.store.Hardware;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVRecord;

/** Reads stored files, and compares them with those of a release. Additions always pass. */
final class Contents {
  static final ObjectMapper JSON = new ObjectMapper();

  private Contents() {}

  static JsonNode json(Path file) throws IOException {
    return JSON.readTree(file.toFile());
  }

  /** The pointers at which a value has lost or changed something of the old one. */
  static List<String> losses(JsonNode now, JsonNode old) {
    List<String> lost = new ArrayList<>();
    addLosses(now, old, "", lost);
    return lost;
  }

  private static void addLosses(JsonNode now, JsonNode old, String pointer, List<String> lost) {
    if (old.isObject() && now.isObject()) {
      old.forEachEntry(
          (name, child) -> addLosses(now.path(name), child, pointer + "/" + name, lost));
    } else if (old.isArray() && now.isArray() && old.size() == now.size()) {
      for (int i = 0; i < old.size(); i++) {
        addLosses(now.get(i), old.get(i), pointer + "/" + i, lost);
      }
    } else if (!old.equals(now)) {
      lost.add(pointer + " was " + old + ", and is " + (now.isMissingNode() ? "gone" : now));
    }
  }

  /** The file has the old one's rows in order. It may have gained rows, and they columns. */
  static void assertKeepsRows(Path file, Path old) throws IOException {
    List<String> columns = List.of(Files.readAllLines(old).get(0).split(",", -1));
    List<List<String>> before = cells(Studies.rows(old), columns);
    assertThat(file).exists();
    if (!before.isEmpty()) {
      assertThat(cells(Studies.rows(file), columns)).as("%s", old).containsSubsequence(before);
    }
  }

  private static List<List<String>> cells(List<CSVRecord> rows, List<String> columns) {
    return rows.stream().map(row -> columns.stream().map(row::get).toList()).toList();
  }

  /** A study with wall-clock runs goes on only on the hardware that it was started on. */
  static void moveToThisMachine(Path study) throws IOException {
    Hardware here = Hardware.here();
    setHardware(study, here.processor(), here.cores());
  }

  static void setHardware(Path study, String processor, int cores) throws IOException {
    Path file = study.resolve("experiment.json");
    JsonNode manifest = json(file);
    ((ObjectNode) manifest.get("hardware")).put("processor", processor).put("cores", cores);
    Files.writeString(file, manifest.toString());
  }
}
