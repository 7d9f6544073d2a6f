package dev.tandem.cli;

import static dev.tandem.cli.Commands.expect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.disk.FolderLock;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A command loses nothing that its folder holds, and leaves nothing there that misleads. */
class FoldersTest {
  @TempDir Path folder;
  private Path problem = Path.of("");
  private Path out = Path.of("");

  @BeforeEach
  void generate() {
    problem = folder.resolve("p.yaml");
    out = folder.resolve("out");
    expect(0, "generate", "uniform", "--agents=12", "--density=0.5", "--seed=1", "--out", problem);
  }

  private String solve(int status, Object... flags) {
    Stream<Object> always = Stream.of("solve", problem, "--seed=1", "--warm-up=0s", "--out", out);
    return expect(status, Stream.concat(always, Stream.of(flags)).toArray()).err();
  }

  private static List<String> names(Path place) throws IOException {
    try (Stream<Path> files = Files.walk(place)) {
      return files.map(file -> place.relativize(file).toString()).sorted().toList();
    }
  }

  @Test
  void aRunThatNeverStartsKeepsTheEarlierResult() throws IOException {
    solve(0, "--rounds=1");
    String before = Files.readString(out.resolve("result.json"));
    List<String> files = names(out);
    // It listens, but never answers.
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String cluster = "--cluster=127.0.0.1:" + silent.getLocalPort();
      assertThat(solve(1, cluster, "--wait=200ms")).contains("keeps its earlier result");
      assertThat(solve(1, cluster, "--wait=200ms", "--resume"))
          .contains("keeps its earlier result");
    }
    assertThat(out.resolve("result.json")).hasContent(before);
    assertThat(names(out)).isEqualTo(files).contains("checkpoint.json");
  }

  @Test
  void aRunAndAStudyDoNotTakeEachOthersFolders() throws IOException {
    Path plan =
        Files.writeString(
            folder.resolve("s.yaml"), "{seeds: 1, problems: p.yaml, algorithms: mgm}");
    Path study = folder.resolve("study");
    expect(0, "experiment", plan, "--out", study);
    String report = Files.readString(study.resolve("report.html"));
    assertThat(expect(2, "solve", problem, "--out", study).err()).contains("holds a study");
    assertThat(expect(2, "solve", problem, "--out", study.resolve("runs/000001")).err())
        .contains("among a study's runs");
    assertThat(study.resolve("report.html")).hasContent(report);

    // All that a run leaves when it is killed.
    Files.writeString(Files.createDirectory(out).resolve("checkpoint.json"), "{}");
    assertThat(expect(2, "experiment", plan, "--out", out).err()).contains("is in the way");
  }

  @Test
  @SuppressWarnings("try")
  void aFolderThatIsInUseIsRefusedBeforeTheRun() {
    try (FolderLock lock = FolderLock.take(out, Duration.ZERO)) {
      Commands.Output refused = expect(2, "solve", problem, "--mode=sim", "--out", out);
      assertThat(refused.err()).contains("is in use by another tandem command");
      assertThat(refused.out()).isEmpty();
    }
    solve(0, "--mode=sim");
  }

  @Test
  void onlyTheUsersOwnFilesOutliveARun() throws IOException {
    solve(0, "--rounds=1", "--trace", folder.resolve("trace.json"));
    // Earlier releases kept no list of a run's figures.
    Files.delete(out.resolve(".drawn"));
    Path mine = Files.writeString(out.resolve("figures/mine.svg"), "<svg/>");
    Files.writeString(
        problem, "{objective: min, domains: {d: {values: [1]}}, variables: {x: {domain: d}}}");
    solve(0, "--mode=sim");
    Path fresh = folder.resolve("fresh");
    expect(0, "solve", problem, "--mode=sim", "--out", fresh);
    Files.copy(mine, Files.createDirectories(fresh.resolve("figures")).resolve("mine.svg"));
    assertThat(names(out)).isEqualTo(names(fresh));
  }

  @Test
  void aFailedWriteHasStatusOne() throws IOException {
    Path answer = folder.resolve("answer");
    expect(0, "solve", problem, "--mode=sim", "--out", answer);
    Path plan =
        Files.writeString(
            folder.resolve("s.yaml"), "{seeds: 1, problems: p.yaml, algorithms: mgm}");
    Path blocked = problem.resolve("below.yaml");
    expect(1, "generate", "uniform", "--out", blocked);
    expect(1, "convert", problem, "--out", blocked);
    expect(1, "solve", problem, "--out", blocked);
    expect(1, "solve", problem, "--trace", blocked);
    expect(1, "evaluate", problem, "--assignment", answer, "--out", blocked);
    expect(1, "experiment", plan, "--out", blocked);
    expect(1, "certs", "--out", blocked);
    expect(2, "generate", "uniform", "--out", folder.resolve("p.unknown"));
  }

  @Test
  void aDamagedRunIsNeitherDrawnNorKept() throws IOException {
    solve(0, "--mode=sim");
    Path curve = out.resolve("snapshots.csv");
    List<String> lines = Files.readAllLines(curve);
    Files.writeString(curve, lines.get(0) + "\n" + lines.get(1) + "\n");
    assertThat(expect(2, "report", out).err()).contains(curve + " is cut short");
    assertThat(solve(0, "--mode=sim", "--keep-finished")).contains("the run is made again");
    assertThat(Files.readAllLines(curve)).isEqualTo(lines);
  }

  @Test
  void aFinishedRunIsNotKeptForEditedFiles() throws IOException {
    Path network = Files.writeString(folder.resolve("n.yaml"), "default: constant:1ms\n");
    solve(0, "--mode=sim", "--network", network);
    Path start = Files.copy(out.resolve("assignment.csv"), folder.resolve("start.csv"));
    solve(0, "--mode=sim", "--network", network, "--start", start);
    Object[] again = {"--mode=sim", "--network", network, "--start", start, "--keep-finished"};
    assertThat(solve(0, again)).contains("It is kept");
    Files.write(start, Files.readAllLines(start).subList(0, 3));
    assertThat(solve(2, again)).contains("before the start files changed");
    Files.writeString(network, "default: constant:2ms\n");
    assertThat(solve(2, again)).contains("before the network files changed");
  }

  @Test
  void aRunIsNotResumedOnEditedFiles() throws IOException {
    Path network = Files.writeString(folder.resolve("n.yaml"), "default: constant:1ms\n");
    solve(0, "--rounds=1", "--network", network);
    Files.writeString(network, "default: constant:2ms\n");
    assertThat(solve(2, "--resume", "--network", network)).contains("the network files changed");
    Files.writeString(network, "default: constant:1ms\r\n");
    solve(0, "--resume", "--network", network);
  }
}
