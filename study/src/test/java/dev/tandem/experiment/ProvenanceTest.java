package dev.tandem.experiment;

import static dev.tandem.experiment.Studies.column;
import static dev.tandem.experiment.Studies.grow;
import static dev.tandem.experiment.Studies.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tandem.store.RunFolder;
import dev.tandem.store.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A study uses a stored run only if the same files made it, and all of it is still there. */
class ProvenanceTest {
  private static final String PLAN = "seeds: 2\nproblems: [toll.yaml]\nalgorithms: [dpop]\n";
  private static final Experiment.Options OPTIONS = new Experiment.Options(1, false, unused -> {});

  @TempDir Path folder;
  private Path out = Path.of("");

  @BeforeEach
  void writeProblem() throws IOException {
    out = folder.resolve("out");
    write(
        "toll.yaml",
        """
        objective: min
        domains: {d: {values: [0, 1]}}
        variables: {x: {domain: d}, y: {domain: d}}
        constraints:
          toll: {type: intention, source: fees.py, function: "source.fee(x, y)"}
        """);
    setFee(5);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private void setFee(int least) throws IOException {
    write("fees.py", "def fee(a, b):\n    return a + b + " + least + "\n");
  }

  private static List<String> costs(Path study) throws IOException {
    return column(study.resolve("runs.csv"), "cost");
  }

  /** Leaves the file as a release before 0.3.0 wrote it. */
  private static void remove(Path file, String field) throws IOException {
    ObjectNode json = (ObjectNode) new ObjectMapper().readTree(file.toFile());
    assertThat(json.remove(field)).isNotNull();
    Files.writeString(file, json.toString());
  }

  @Test
  void anEditedSourceFileGivesNewRunsAndTheOldOnesComeBack() throws IOException {
    grow(folder, PLAN, out);
    setFee(9);
    assertThat(Studies.read(folder, PLAN).run(out, OPTIONS).orElseThrow().warnings())
        .anyMatch(note -> note.contains("read for toll.yaml have changed"));
    assertThat(costs(out)).containsExactly("9", "9");
    setFee(5);
    assertThat(grow(folder, PLAN, out)).isZero();
    assertThat(costs(out)).containsExactly("5", "5");
  }

  @Test
  void anEvidenceFileCountsWhenItAppearsChangesAndGoes() throws IOException {
    write("net.uai", "MARKOV\n2\n2 2\n1\n2 0 1\n4\n0.9 0.1 0.2 0.3\n");
    String plan = "seeds: 1\nproblems: [net.uai]\nalgorithms: [dpop]\n";
    grow(folder, plan, out);
    List<String> free = costs(out);
    write("net.uai.evid", "1 0 1\n");
    assertThat(grow(folder, plan, out)).isOne();
    assertThat(costs(out)).isNotEqualTo(free);
    Path evidence = write("net.uai.evid", "1 1 1\n");
    assertThat(grow(folder, plan, out)).isOne();
    Files.delete(evidence);
    assertThat(grow(folder, plan, out)).isZero();
    assertThat(costs(out)).isEqualTo(free);
  }

  @Test
  void anEditedLatencyTableGivesNewRuns() throws IOException {
    write("trips.csv", "from,a,b\na,2,10\nb,10,2\n");
    write("n.yaml", "regions: {round-trips: trips.csv}\n");
    String plan = PLAN + "delays: [constant:1ms, {network: n.yaml}]\n";
    grow(folder, plan, out);
    write("trips.csv", "from,a,b\r\na,2,10\r\nb,10,2\r\n");
    assertThat(grow(folder, plan, out)).isZero();
    write("trips.csv", "from,b,a\nb,2,10\na,10,2\n");
    assertThat(grow(folder, plan, out)).isEqualTo(2);
  }

  @Test
  void aStudyWithNoDigestsKeepsItsRunsAndIsThenGuarded() throws IOException {
    grow(folder, PLAN, out);
    remove(out.resolve("experiment.json"), "digests");
    assertThat(grow(folder, PLAN.replace("2", "3"), out)).isOne();
    setFee(9);
    assertThat(grow(folder, PLAN, out)).isEqualTo(2);
  }

  @Test
  void aStudyWithNoDigestsNoticesAnswersThatNowCostOtherwise() throws IOException {
    grow(folder, PLAN, out);
    remove(out.resolve("experiment.json"), "digests");
    setFee(9);
    assertThat(grow(folder, PLAN, out)).isEqualTo(2);
    assertThat(costs(out)).containsExactly("9", "9");
  }

  @Test
  void aMergeGoesByTheFilesWhateverEachFolderSawFirst() throws IOException {
    Path old = folder.resolve("old");
    grow(folder, PLAN, old);
    List<Path> shards = List.of(folder.resolve("0"), folder.resolve("1"));
    Studies.count(Studies.read(folder, PLAN).shard("0/2"), shards.get(0));
    setFee(9);
    for (int shard = 0; shard < 2; shard++) {
      Studies.count(Studies.read(folder, PLAN).shard(shard + "/2"), shards.get(shard));
    }
    assertThat(Experiment.merge(shards, out).warnings()).isEmpty();
    assertThat(costs(out)).containsExactly("9", "9");

    assertThat(Experiment.merge(List.of(old, out), folder.resolve("both")).warnings())
        .anyMatch(warning -> warning.contains("kept apart as 'toll.yaml (2)'"));
    assertThat(costs(folder.resolve("both"))).containsExactly("5", "5", "9", "9");
  }

  @Test
  void aFileThatIsCutAnywhereIsNoticed() throws IOException {
    grow(
        folder,
        "{seeds: 1, rounds: 12, problems: {generate: coloring, agents: 9, density: 0.6}, algorithms: dsa}",
        out);
    Path run = Study.folderOf(out, 1);
    assertThat(Files.readAllLines(run.resolve("snapshots.csv"))).hasSizeGreaterThan(4);
    for (String name : List.of("snapshots.csv", "result.json")) {
      Path file = run.resolve(name);
      String whole = Files.readString(file);
      for (int length = 0; length < whole.stripTrailing().length(); length++) {
        Files.writeString(file, whole.substring(0, length));
        assertThat(RunFolder.damagedFile(run)).as("%d characters", length).contains(file);
      }
      Files.writeString(file, whole);
      assertThat(RunFolder.isWhole(run)).isTrue();
    }
  }

  @Test
  void damagedRunsAreNamedLeftOutAndMadeAgain() throws IOException {
    String plan = "{seeds: 4, problems: {generate: uniform, agents: 9}, algorithms: mgm}";
    grow(folder, plan, out);
    List<Map<String, String>> before = table(out);
    String means = Files.readString(out.resolve("means.csv"));
    Path cut = Study.folderOf(out, 1).resolve("snapshots.csv");
    List<String> lines = Files.readAllLines(cut);
    Files.writeString(cut, String.join("\n", lines.subList(0, lines.size() - 1)) + "\n");
    remove(cut.resolveSibling("result.json"), "snapshots");
    Files.delete(Study.folderOf(out, 2).resolve("snapshots.csv"));
    Files.writeString(Study.folderOf(out, 3).resolve("result.json"), "");

    Path merged = folder.resolve("merged");
    for (List<String> warnings :
        List.of(
            Experiment.report(out).warnings(), Experiment.merge(List.of(out), merged).warnings())) {
      assertThat(String.join("\n", warnings)).contains("3 stored runs have", cut.toString());
    }
    assertThat(table(out)).containsExactly(before.get(3));
    assertThat(table(merged)).containsExactly(before.get(3));

    assertThat(Studies.read(folder, plan).run(out, OPTIONS).orElseThrow().warnings())
        .anyMatch(note -> note.contains("3 stored runs have") && note.contains("is made again"));
    assertThat(table(out)).isEqualTo(before);
    assertThat(out.resolve("means.csv")).hasContent(means);
  }

  @Test
  void aBestKnownNameThatFitsTwoFilesIsUsedForNeither() throws IOException {
    for (String place : List.of("a", "b")) {
      Files.createDirectory(folder.resolve(place));
      write(place + "/one.wcsp", place + " 1 2 1 100\n2\n1 0 3 0\n");
    }
    write("best.csv", "problem,cost\none,3\n");
    String plan = "{seeds: 1, problems: ['*/one.wcsp'], algorithms: dpop, best_known: best.csv}";
    StudyPlan read = PlanReader.read(write("p.yaml", plan), false);
    assertThat(read.study().bestKnown()).isEmpty();
    assertThat(String.join("\n", read.warnings()))
        .contains("best.csv:2", "a/one.wcsp", "b/one.wcsp");

    write("best.csv", "problem,cost\none,3\nb/one.wcsp,2\n");
    read = PlanReader.read(folder.resolve("p.yaml"), false);
    assertThat(read.study().bestKnown().values())
        .containsExactly(Map.of("*", 3.0), Map.of("*", 2.0));
    assertThat(read.warnings()).isEmpty();
  }

  /** None of these problems could be built, so any other error shows that one was tried. */
  @Test
  void tooManyRunsAreRefusedBeforeAnyProblemIsBuilt() throws IOException {
    String many =
        IntStream.rangeClosed(2, 61)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(", ", "[", "]"));
    for (String rest :
        List.of(
            "seeds: 60", "seeds: 1, rounds: " + many, "seeds: 1, delays: {delay: " + many + "}")) {
      Path plan =
          write(
              "p.yaml",
              "{problems: {generate: nothing, agents: %s, domain: %s}, algorithms: dsa, %s}"
                  .formatted(many, many, rest));
      assertThatThrownBy(() -> Experiment.read(plan, Optional.empty()))
          .hasMessageContaining("over 200000 runs");
    }
  }
}
