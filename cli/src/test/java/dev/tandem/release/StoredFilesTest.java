package dev.tandem.release;

import static dev.tandem.release.FirstRelease.FILES;
import static dev.tandem.release.FirstRelease.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tandem.Version;
import dev.tandem.checkpoint.Checkpoint;
import dev.tandem.cli.Commands;
import dev.tandem.cluster.ResumePoint;
import dev.tandem.delay.Delay;
import dev.tandem.delay.Network;
import dev.tandem.experiment.Experiment;
import dev.tandem.experiment.Studies;
import dev.tandem.format.ProblemFiles;
import dev.tandem.format.network.NetworkFile;
import dev.tandem.problem.Problem;
import dev.tandem.run.Snapshot;
import dev.tandem.store.Hardware;
import dev.tandem.store.RunFolder;
import dev.tandem.store.StoredCurve;
import dev.tandem.store.StoredRun;
import dev.tandem.store.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What users stored with 0.1.0 opens whole, and goes on. */
class StoredFilesTest {
  private static final String OLD = "0.1.0";

  @TempDir Path folder;
  private Path masts;
  private Path run;
  private Path study;

  @BeforeEach
  void copyTheFiles() throws IOException {
    FirstRelease.copyFilesTo(folder);
    masts = folder.resolve("masts.yaml");
    run = folder.resolve("run");
    study = folder.resolve("study");
  }

  @Test
  void aResultAndItsSnapshotsOpenWhole() throws IOException {
    StoredRun stored = StoredRun.read(run, Integer.MAX_VALUE);
    assertHolds(stored, "", json(run.resolve("result.json")));

    StoredCurve curve = StoredCurve.read(run);
    assertThat(curve.values("time")).containsExactly(0, 16.878, 28.598);
    assertThat(curve.values("cost")).containsExactly(36.75, 17.25, 12.75);
    assertThat(curve.values("violations")).containsExactly(0, 0, 0);
    assertThat(curve.values("messages")).containsExactly(0, 65, 107);
    assertThat(curve.values("bytes")).containsExactly(0, 393, 654);
    assertThat(curve.values("idle")).containsExactly(0, 91.153, 163.532);
    assertThat(curve.values("best_cost")).containsExactly(36.75, 17.25, 12.75);
    assertThat(curve.values("best_violations")).containsExactly(0, 0, 0);

    assertThat(
            Commands.expect(0, "evaluate", masts, "--assignment", run.resolve("result.json")).out())
        .containsPattern("cost +12.75");
  }

  private static void assertHolds(StoredRun stored, String field, JsonNode value) {
    String prefix = field.isEmpty() ? "" : field + ".";
    if (value.isObject()) {
      value.forEachEntry((name, child) -> assertHolds(stored, prefix + name, child));
    } else if (value.isArray()) {
      for (int i = 0; i < value.size(); i++) {
        assertHolds(stored, prefix + i, value.get(i));
      }
    } else if (value.isNumber()) {
      assertThat(stored.number(field)).as(field).isEqualTo(value.doubleValue());
    } else {
      assertThat(stored.text(field)).as(field).isEqualTo(value.asText());
    }
  }

  @Test
  void aRunsReportIsDrawnAgain() {
    Commands.expect(0, "report", run);

    assertThat(run.resolve("report.html"))
        .content()
        .contains("masts", "mgm2", "12.75", "poisson:200us", OLD, "0.219 ms late", "<svg");
    assertThat(run.resolve("result.json")).hasSameBinaryContentAs(FILES.resolve("run/result.json"));
  }

  @Test
  void aCheckpointOpensWhole() {
    Problem problem = ProblemFiles.read(masts);

    Checkpoint saved = Checkpoint.read(run.resolve("checkpoint.json"), problem);

    assertThat(saved.settings())
        .containsAllEntriesOf(
            Map.of(
                "--algorithm", "mgm2",
                "--delay", "poisson:200us",
                "--fifo", "true",
                "--param", "{q=0.4}",
                "--seed", "5"));
    assertThat(saved.point())
        .isEqualTo(new ResumePoint("a3b991fe-e998-4094-aabc-9dc1276bf2a8", 1, 29062451, List.of()));
    assertThat(saved.cut().assignment()).containsExactly(0, 2, 3, 3, 0, 1);
    assertThat(saved.cut().best()).containsExactly(0, 2, 3, 3, 0, 1);
    long score = problem.score(new int[] {0, 2, 3, 3, 0, 1});
    assertThat(saved.cut().now()).isEqualTo(new Snapshot(29062451, score, 107, 654, 163531518, 2));
    assertThat(saved.cut().curve())
        .extracting(Snapshot::time)
        .containsExactly(0L, 16878345L, 28598251L);
  }

  @Test
  void aRunIsResumed() throws IOException {
    Commands.expect(
        0,
        "solve",
        masts,
        "--algorithm=mgm2",
        "--param=q=0.4",
        "--delay=poisson:200us",
        "--fifo",
        "--resume",
        "--out=" + run);

    JsonNode result = json(run.resolve("result.json"));
    assertThat(result.get("status").asText()).isEqualTo("converged");
    assertThat(result.get("optimality").asText()).isEqualTo("2-opt");
    assertThat(result.get("cost").asDouble()).isLessThan(12.75);
    assertThat(result.get("seed").asLong()).isEqualTo(5);
    assertThat(result.get("messages").asLong()).isGreaterThan(107);
    assertThat(result.get("warnings").toString()).contains("from a checkpoint at 29.062 ms");
    assertKeepsRows(run.resolve("snapshots.csv"), FILES.resolve("run/snapshots.csv"));
  }

  /** The file has the old one's rows in order. It may have gained rows, and they columns. */
  private static void assertKeepsRows(Path file, Path old) throws IOException {
    List<CSVRecord> before = Studies.rows(old);
    List<CSVRecord> after = Studies.rows(file);
    List<String> columns = List.copyOf(before.get(0).toMap().keySet());
    assertThat(after.stream().map(row -> columns.stream().map(row::get).toList()))
        .as(file.toString())
        .containsSubsequence(
            before.stream().map(row -> columns.stream().map(row::get).toList()).toList());
  }

  @Test
  void aStudysReportIsDrawnAgainWithTheSameNumbers() throws IOException {
    List<String> tables =
        List.of("runs.csv", "curves.csv", "means.csv", "summary.csv", "tests.csv");
    for (String table : tables) {
      Files.delete(study.resolve(table));
    }

    String warnings = Commands.expect(0, "report", study).err();

    for (String table : tables) {
      assertKeepsRows(study.resolve(table), FILES.resolve("study").resolve(table));
    }
    assertThat(column("version")).containsExactly(OLD, OLD, OLD, OLD, OLD);
    assertThat(warnings).contains("3 of 8 runs have not been run yet").doesNotContain("versions");
    assertThat(study.resolve("report.html"))
        .content()
        .contains("Masts across a valley", "by Tandem 0.1.0", "AMD EPYC", "out of memory", "<svg")
        .doesNotContain("Tandem " + Version.NUMBER);
  }

  @Test
  void aStudyIsFinishedAndSaysWhichVersionMadeEachRun() throws IOException {
    moveToThisMachine(study);
    Path plan = folder.resolve("study.plan.yaml");
    String now = Version.NUMBER;

    // The status is 1 because run 4 had failed.
    String warnings = Commands.expect(1, "experiment", plan, "--out", study).err();

    assertThat(column("version")).containsExactly(OLD, now, OLD, OLD, OLD, now, OLD, now);
    assertThat(column("cost")).containsExactly("7.75", "7", "7.75", "", "7.75", "7", "7.75", "7");
    String mix = "Different versions of Tandem made these runs (5 by 0.1.0, 3 by " + now + ")";
    assertThat(warnings).contains("warning: " + mix);
    assertThat(study.resolve("report.html"))
        .content()
        .contains(mix, "by Tandem 0.1.0")
        .doesNotContain("by Tandem " + now);
    assertThat(json(study.resolve("experiment.json")).get("version").asText()).isEqualTo(OLD);

    Commands.expect(0, "experiment", plan, "--out", study, "--retry-failed");

    assertThat(column("version")).containsExactly(OLD, now, OLD, now, OLD, now, OLD, now);
    assertThat(column("status")).containsOnly("converged");
    for (int kept : List.of(1, 3, 5, 7)) {
      assertThat(Study.folderOf(study, kept).resolve("result.json"))
          .hasSameBinaryContentAs(
              Study.folderOf(FILES.resolve("study"), kept).resolve("result.json"));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStudyGrowsAndIsRelabelledWithNoRunRepeated(boolean hasItsPlan) throws IOException {
    moveToThisMachine(study);
    if (!hasItsPlan) {
      Files.delete(study.resolve("plan.yaml"));
    }
    String plan =
        Files.readString(folder.resolve("study.plan.yaml"))
            .replace("seeds: 2", "seeds: [3, 1]")
            .replace("[sim, embedded]", "sim")
            .replace("name: valley", "name: dale")
            .replace(
                "[lamdls2, mgm2]",
                hasItsPlan ? "[mgm, {name: M, algorithm: mgm2}, lamdls2]" : "[mgm, mgm2, lamdls2]");
    assertThat(Studies.grow(folder, plan, study)).isEqualTo(4);
    assertThat(column("run")).containsExactly("9", "10", "11", "3", "12", "1");
    assertThat(Studies.rows(study.resolve("runs.csv"), "version", OLD))
        .extracting(row -> row.get("algorithm_id"))
        .containsExactly("mgm2", "lamdls2");
  }

  @Test
  void aStudyWhoseProblemHasChangedIsRefused() throws IOException {
    moveToThisMachine(study);
    Files.writeString(masts, Files.readString(masts) + "\n# edited\n");
    assertThat(
            Commands.expect(2, "experiment", folder.resolve("study.plan.yaml"), "--out", study)
                .err())
        .contains("problems differ");
  }

  @Test
  void aRunThatFailsWithNoAssignmentHasItsOwnVersion() throws IOException {
    RunFolder.storeFailure("out of memory", Study.folderOf(study, 2));

    String warnings = Commands.expect(0, "report", study).err();

    assertThat(column("version")).containsExactly(OLD, Version.NUMBER, OLD, OLD, OLD, OLD);
    assertThat(warnings).contains("5 by 0.1.0, 1 by " + Version.NUMBER);
  }

  @Test
  void wallClockRunsFromOtherHardwareAreStillRefused() throws IOException {
    setHardware(study, "another processor", 1);

    assertThat(
            Commands.expect(2, "experiment", folder.resolve("study.plan.yaml"), "--out", study)
                .err())
        .contains("wall-clock runs from other hardware");
  }

  /** Claiming a folder compares the plan's fingerprints, and stores the study as it was read. */
  @Test
  void aPlanWithEveryKeyMeansWhatItDid() throws IOException {
    Path out = folder.resolve("every-key-study");
    moveToThisMachine(out);
    JsonNode before = json(out.resolve("experiment.json"));
    Files.delete(out.resolve("plan.yaml"));
    Experiment experiment =
        Experiment.read(folder.resolve("every-key.plan.yaml"), Optional.empty());

    experiment.stop();
    experiment.run(out, new Experiment.Options(1, false, progress -> {}));

    assertThat(out.resolve("plan.yaml"))
        .hasSameTextualContentAs(FILES.resolve("every-key.plan.yaml"));
    assertKeeps(json(out.resolve("experiment.json")), "", before);
  }

  private static void assertKeeps(JsonNode root, String pointer, JsonNode old) {
    if (old.isObject()) {
      old.forEachEntry((name, child) -> assertKeeps(root, pointer + "/" + name, child));
    } else if (old.isArray()) {
      assertThat(root.at(pointer).size()).as(pointer).isEqualTo(old.size());
      for (int i = 0; i < old.size(); i++) {
        assertKeeps(root, pointer + "/" + i, old.get(i));
      }
    } else {
      assertThat(root.at(pointer)).as(pointer).isEqualTo(old);
    }
  }

  @Test
  void aNetworkFileWithEveryKeyMeansWhatItDid() {
    Network network =
        NetworkFile.read(folder.resolve("every-key.network.yaml"), ProblemFiles.read(masts));

    Delay measured = new Delay.Empirical(List.of(1_500_000L, 2_500_000L, 750_000L), true);
    assertThat(network.between("m2", "m4")).isEqualTo(measured);
    assertThat(network.between("m3", "m1")).isEqualTo(measured);
    assertThat(network.between("m1", "m3")).hasToString("constant:4ms");
    assertThat(network.between("m0", "m1")).hasToString("uniform:2ms");
    assertThat(network.between("m3", "m4")).isEqualTo(Delay.NONE);
    assertThat(network.between("m5", "m4")).hasToString("poisson:100us");
    assertThat(network.between("m4", "m5")).hasToString("uniform:1ms..3ms");
  }

  private List<String> column(String name) throws IOException {
    return Studies.rows(study.resolve("runs.csv")).stream().map(row -> row.get(name)).toList();
  }

  /** A study with wall-clock runs goes on only on the hardware that it was started on. */
  private static void moveToThisMachine(Path study) throws IOException {
    Hardware here = Hardware.here();
    setHardware(study, here.processor(), here.cores());
  }

  private static void setHardware(Path study, String processor, int cores) throws IOException {
    Path file = study.resolve("experiment.json");
    JsonNode manifest = json(file);
    ((ObjectNode) manifest.get("hardware")).put("processor", processor).put("cores", cores);
    Files.writeString(file, manifest.toString());
  }
}
