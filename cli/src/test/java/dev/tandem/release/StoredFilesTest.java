package dev.tandem.release;

import static dev.tandem.release.Contents.JSON;
import static dev.tandem.release.Contents.assertKeepsRows;
import static dev.tandem.release.Contents.json;
import static dev.tandem.release.Contents.losses;
import static dev.tandem.release.Contents.moveToThisMachine;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tandem.checkpoint.Checkpoint;
import dev.tandem.cli.Commands;
import dev.tandem.experiment.Experiment;
import dev.tandem.experiment.Studies;
import dev.tandem.explain.StoredExplanation;
import dev.tandem.format.ProblemFiles;
import dev.tandem.format.network.NetworkFile;
import dev.tandem.format.network.PlacementFile;
import dev.tandem.problem.Cost;
import dev.tandem.problem.Problem;
import dev.tandem.run.CriticalPath;
import dev.tandem.run.Snapshot;
import dev.tandem.store.StoredCurve;
import dev.tandem.store.StoredRun;
import dev.tandem.store.StoredSequence;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What users stored with a release opens whole, and goes on. A folder's files decide its tests. */
class StoredFilesTest {
  @TempDir Path folder;

  /** Returns the folder's copy, which has the rest of its release's files around it. */
  private Path copy(Release.Folder stored) throws IOException {
    stored.release().copyFilesTo(folder);
    return folder.resolve(stored.name());
  }

  static List<Release.Folder> runs() throws IOException {
    return Release.foldersWith("result.json");
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aResultAndItsSnapshotsOpenWhole(Release.Folder run) throws IOException {
    StoredRun stored = StoredRun.read(run.resolve(""), Integer.MAX_VALUE);
    assertHolds(stored, "", json(run.resolve("result.json")));

    StoredCurve curve = StoredCurve.read(run.resolve(""));
    for (String column :
        "time cost violations messages bytes idle best_cost best_violations".split(" ", -1)) {
      List<String> cells = Studies.column(run.resolve("snapshots.csv"), column);
      assertThat(curve.values(column))
          .as(column)
          .containsExactly(cells.stream().mapToDouble(Double::parseDouble).toArray());
    }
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

  @ParameterizedTest
  @MethodSource("runs")
  void aResultIsScoredAsBefore(Release.Folder run) throws IOException {
    Path problem = run.resolve("..").resolve(run.command().after("solve"));
    Path result = run.resolve("result.json");

    String printed =
        Commands.expect(0, "evaluate", problem, "--assignment", result, "--json").out();

    JsonNode scores = ((ObjectNode) json(result)).retain("cost", "violations");
    assertThat(losses(JSON.readTree(printed), scores)).isEmpty();
  }

  @EachRelease
  void reportsAreDrawnAgain(Release release) throws IOException {
    release.copyFilesTo(folder);

    for (String line : release.lines("reports.txt")) {
      List<String> cells = List.of(line.split(" \\| ", -1));
      Path run = folder.resolve(cells.get(0));
      byte[] result = Files.readAllBytes(run.resolve("result.json"));

      assertThat(Commands.expect(0, "report", run).err()).isEmpty();

      assertThat(run.resolve("report.html"))
          .content()
          .contains(cells.subList(1, cells.size()))
          .contains(release.version(), "<svg");
      assertThat(run.resolve("result.json")).hasBinaryContent(result);
    }
  }

  static List<Release.Folder> explained() throws IOException {
    return Release.foldersWith("explanation.json");
  }

  @ParameterizedTest
  @MethodSource("explained")
  void anExplanationOpensWhole(Release.Folder run) throws IOException {
    StringWriter again = new StringWriter();

    StoredExplanation.read(run.resolve("")).orElseThrow().write(again);

    assertThat(losses(JSON.readTree(again.toString()), json(run.resolve("explanation.json"))))
        .isEmpty();
  }

  static List<Release.Folder> charted() throws IOException {
    return Release.foldersWith("message-chart.json");
  }

  @ParameterizedTest
  @MethodSource("charted")
  void aMessageSequenceOpensWhole(Release.Folder run) throws IOException {
    String again = JSON.writeValueAsString(StoredSequence.read(run.resolve("")).orElseThrow());

    assertThat(losses(JSON.readTree(again), json(run.resolve("message-chart.json")).get("chart")))
        .isEmpty();
  }

  static List<Release.Folder> unfinished() throws IOException {
    return Release.foldersWith("checkpoint.json");
  }

  @ParameterizedTest
  @MethodSource("unfinished")
  void aCheckpointOpensWhole(Release.Folder run) throws IOException {
    Problem problem = ProblemFiles.read(run.resolve("..").resolve(run.command().after("solve")));
    ObjectNode old = (ObjectNode) json(run.resolve("checkpoint.json"));

    Checkpoint saved = Checkpoint.read(run.resolve("checkpoint.json"), problem);

    ObjectNode read =
        JSON.createObjectNode()
            .putPOJO("settings", saved.settings())
            .put("run_id", saved.point().runId())
            .put("epoch", saved.point().epoch())
            .putPOJO("faults", saved.point().faults())
            .putPOJO("assignment", saved.cut().assignment())
            .putPOJO("best", saved.cut().best())
            .putPOJO("now", cells(saved.cut().now(), problem))
            .putPOJO("last_path", cells(saved.cut().lastPath()))
            .putPOJO("best_path", cells(saved.cut().bestPath()))
            .put("curve_step", saved.cut().curveStep())
            .putPOJO("curve", saved.cut().curve().stream().map(s -> cells(s, problem)).toList());
    JsonNode text = JSON.readTree(JSON.writeValueAsString(read));
    assertThat(losses(text, old.without(List.of("format", "problem")))).isEmpty();
    assertThat(saved.point().time()).isEqualTo(old.at("/now/0").asLong());
  }

  private static ArrayNode cells(Snapshot row, Problem problem) {
    Cost cost = problem.scoring().cost(row.score());
    ArrayNode cells =
        JSON.createArrayNode().add(row.time()).add(cost.value()).add(cost.violations());
    cells.add(row.messages()).add(row.bytes()).add(row.idle()).add(row.rounds());
    return row.lost() > 0 ? cells.add(row.lost()).add(row.resent()) : cells;
  }

  private static List<Long> cells(CriticalPath path) {
    return List.of(path.hops(), path.delay(), path.lateness(), path.computation());
  }

  @ParameterizedTest
  @MethodSource("unfinished")
  void aRunIsResumed(Release.Folder run) throws IOException {
    Path out = copy(run);
    JsonNode before = json(out.resolve("result.json"));
    double stopped = json(out.resolve("checkpoint.json")).at("/now/0").asLong() / 1e6;

    // The seed is left to the checkpoint, and the limit that stopped the run is lifted.
    run.command()
        .replacing("--seed=.*", "--resume")
        .replacing("--rounds=.*", "--rounds=1000")
        .runIn(folder);

    JsonNode result = json(out.resolve("result.json"));
    assertThat(result.get("status").asText()).isEqualTo("converged");
    assertThat(result.get("optimality").asText()).isEqualTo("2-opt");
    assertThat(result.get("cost").asDouble()).isLessThan(before.get("cost").asDouble());
    assertThat(result.get("seed")).isEqualTo(before.get("seed"));
    assertThat(result.get("messages").asLong()).isGreaterThan(before.get("messages").asLong());
    assertThat(result.get("warnings").toString())
        .contains(String.format(Locale.ROOT, "from a checkpoint at %.3f ms", stopped));
    assertKeepsRows(out.resolve("snapshots.csv"), run.resolve("snapshots.csv"));
  }

  static List<Release.Folder> tabulated() throws IOException {
    return Release.foldersWith("runs.csv");
  }

  @ParameterizedTest
  @MethodSource("tabulated")
  void aStudysTablesAreMadeAgainWithTheSameNumbers(Release.Folder study) throws IOException {
    Path out = copy(study);
    List<Path> tables;
    try (Stream<Path> files = Files.list(out)) {
      tables = files.filter(file -> file.toString().endsWith(".csv")).toList();
    }
    for (Path table : tables) {
      Files.delete(table);
    }

    Commands.expect(0, "report", out);

    for (Path table : tables) {
      assertKeepsRows(table, study.resolve(table.getFileName().toString()));
    }
    assertThat(out.resolve("report.html")).content().contains("by Tandem " + study.release());
  }

  static List<Release.Folder> studies() throws IOException {
    return Release.foldersWith("experiment.json");
  }

  /** Claiming a folder compares the plan's fingerprints, and stores the study as it was read. */
  @ParameterizedTest
  @MethodSource("studies")
  void aPlanMeansWhatItDidAndKnowsItsRuns(Release.Folder study) throws IOException {
    Path out = copy(study);
    moveToThisMachine(out);
    JsonNode before = json(out.resolve("experiment.json"));
    Path plan = folder.resolve(study.name().replaceFirst("-study$|-[0-9]$", "") + ".plan.yaml");
    Files.delete(out.resolve("plan.yaml"));
    String shard = before.path("shard").asText();
    Experiment whole = Experiment.read(plan, Optional.empty());
    Experiment experiment = shard.isEmpty() ? whole : whole.shard(shard);

    experiment.stop();
    experiment.run(out, new Experiment.Options(1, false, progress -> {}));

    assertThat(out.resolve("plan.yaml")).hasSameTextualContentAs(study.resolve("plan.yaml"));
    assertThat(losses(json(out.resolve("experiment.json")), before)).isEmpty();
    try (Stream<Path> files = Files.walk(out)) {
      long stored = files.filter(file -> file.endsWith("result.json")).count();
      List<Object> dryRun = new ArrayList<>(List.of("experiment", plan, "--dry-run", "--out", out));
      if (!shard.isEmpty()) {
        dryRun.add("--shard=" + shard);
      }
      assertThat(Commands.expect(0, dryRun.toArray()).out()).contains(": " + stored + " stored");
    }
  }

  static List<Release> withShards() throws IOException {
    return Release.having("files/shards-0");
  }

  @ParameterizedTest
  @MethodSource("withShards")
  void shardsAreMerged(Release release) throws IOException {
    release.copyFilesTo(folder);
    Path out = folder.resolve("merged");

    Commands.expect(
        0, "report", folder.resolve("shards-0"), folder.resolve("shards-1"), "--out", out);

    assertKeepsRows(out.resolve("runs.csv"), release.resolve("files/merged-runs.csv"));
  }

  static List<Release> withPlacement() throws IOException {
    return Release.having("pins.txt");
  }

  @ParameterizedTest
  @MethodSource("withPlacement")
  void aPlacementFileWithEveryKindOfEntryMeansWhatItDid(Release release) throws IOException {
    Problem problem = ProblemFiles.read(release.resolve("files/masts.yaml"));
    List<String> pins = new ArrayList<>();

    PlacementFile.read(
            release.resolve("files/every-key.placement.yaml"),
            problem,
            NetworkFile.read(release.resolve("files/every-key.network.yaml"), problem))
        .forEach((agent, node) -> pins.add(agent + " " + node));

    assertThat(pins).containsExactlyInAnyOrderElementsOf(release.lines("pins.txt"));
  }
}
