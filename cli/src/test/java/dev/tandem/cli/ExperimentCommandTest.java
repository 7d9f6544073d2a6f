package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.experiment.Studies;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ExperimentCommandTest {
  private static final int RUNS = 12;

  /** Each run waits on the wall clock, which leaves time to stop the command at little CPU. */
  private static final String PLAN =
      """
      mode: embedded
      seeds: 12
      rounds: 2
      problems: {generate: uniform, agents: 6, density: 1}
      algorithms: mgm2
      delays: constant:30ms
      """;

  @TempDir Path folder;
  private final StringWriter output = new StringWriter();

  private int tandem(String... args) {
    return Main.run(new PrintWriter(output, true), new PrintWriter(output, true), args);
  }

  private Process start(Path plan, Path out) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "experiment",
            plan.toString(),
            "--out",
            out.toString())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("log").toFile())
        .start();
  }

  /** The identity on the disk of each stored result, which a repeated run would change. */
  private static Map<Path, Object> stored(Path out) throws IOException {
    Map<Path, Object> keys = new HashMap<>();
    for (int run = 1; run <= RUNS; run++) {
      Path result = out.resolve("runs/%06d/result.json".formatted(run));
      if (Files.exists(result)) {
        keys.put(result, Files.readAttributes(result, BasicFileAttributes.class).fileKey());
      }
    }
    return keys;
  }

  private static void awaitMore(Path out, int count, Process command) throws Exception {
    while (stored(out).size() <= count) {
      assertThat(command.isAlive()).isTrue();
      Thread.sleep(10);
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void survivesAKillAndASignalAndKeepsOthersOut() throws Exception {
    Path plan = Files.writeString(folder.resolve("p.yaml"), PLAN);
    Path out = folder.resolve("out");
    Process killed = start(plan, out);
    try {
      awaitMore(out, 0, killed);
      assertThat(tandem("report", out.toString())).isEqualTo(2);
      assertThat(output.toString()).contains("is in use by another tandem command");
    } finally {
      killed.destroyForcibly().waitFor();
    }
    Map<Path, Object> beforeKill = stored(out);
    Process stopped = start(plan, out);
    try {
      awaitMore(out, beforeKill.size(), stopped);
    } finally {
      stopped.destroy();
    }
    assertThat(stopped.waitFor()).isIn(130, 143);
    assertThat(folder.resolve("log")).content().contains("the same command goes on from here");
    Map<Path, Object> beforeSignal = stored(out);
    assertThat(beforeSignal).containsAllEntriesOf(beforeKill).hasSizeLessThan(RUNS);

    assertThat(tandem("experiment", plan.toString(), "--out", out.toString())).isZero();
    assertThat(stored(out)).containsAllEntriesOf(beforeSignal).hasSize(RUNS);
    assertThat(Studies.rows(out.resolve("runs.csv")))
        .hasSize(RUNS)
        .extracting(row -> row.get("status"))
        .isSubsetOf("converged", "limit");
    assertThat(tandem("report", out.resolve("runs/000001").toString())).isZero();
    assertThat(out.resolve("runs/000001/report.html")).content().contains("observed delay");
  }

  @Test
  void aMistakeInThePlanCreatesNothing() throws IOException {
    Path plan = Files.writeString(folder.resolve("p.yaml"), PLAN.replace("30ms", "30"));
    Path out = folder.resolve("out");
    assertThat(tandem("experiment", plan.toString(), "--out", out.toString())).isEqualTo(2);
    assertThat(tandem("report", out.toString())).isEqualTo(2);
    assertThat(output.toString()).contains("p.yaml:6: ", "is not a folder with a result.json");
    assertThat(out).doesNotExist();
  }

  @Test
  void aFailedRunFailsTheCommand() throws IOException {
    String text =
"""
problems: {generate: uniform, agents: 20}
algorithms: mgm2
seeds: 1
delays: poisson:10000000000000000
""";
    Path plan = Files.writeString(folder.resolve("p.yaml"), text);
    assertThat(tandem("experiment", plan.toString(), "--out", folder.resolve("out").toString()))
        .isEqualTo(1);
    assertThat(output.toString()).contains("1 of 1 runs failed", "--retry-failed");
  }

  @Test
  void aDryRunListsWhatIsLeftAndWritesNothing() throws IOException {
    String text = "problems: {generate: uniform, agents: 5}\nalgorithms: mgm\nseeds: 4";
    String plan = Files.writeString(folder.resolve("p.yaml"), text).toString();
    Path out = folder.resolve("out");
    assertThat(tandem("experiment", plan, "--out", out.toString(), "--dry-run")).isZero();
    assertThat(output.toString())
        .contains(
            "4\tuniform-5\tnone\tsim\tmgm\t4\tto make",
            "4 runs: 0 stored, 4 to make. Estimated time: about");
    assertThat(out).doesNotExist();

    assertThat(tandem("experiment", plan, "--out", out.toString(), "--shard", "1/2")).isZero();
    assertThat(tandem("experiment", plan, "--out", out.toString(), "--dry-run")).isZero();
    assertThat(output.toString()).contains("This is shard 1/2", "4 runs: 2 stored, 2 to make");
  }

  @Test
  void refusesAShardOrAMergeThatMakesNoSense() throws IOException {
    String plan = Files.writeString(folder.resolve("p.yaml"), PLAN).toString();
    Path out = folder.resolve("out");
    assertThat(tandem("experiment", plan, "--out", out.toString(), "--shard", "3/3")).isEqualTo(2);
    assertThat(tandem("experiment", plan)).isEqualTo(2);
    assertThat(tandem("experiment", plan, "--out=" + out, "--merge-into=" + folder)).isEqualTo(2);
    assertThat(tandem("experiment", plan, "--out=" + out, "--shard=0/2", "--merge-into=" + out))
        .isEqualTo(2);
    assertThat(tandem("report", "a", "b")).isEqualTo(2);
    assertThat(tandem("report", folder.toString(), "--out", out.toString())).isEqualTo(2);
    assertThat(output.toString())
        .contains(
            "I from 0 to N - 1",
            "Missing required option",
            "needs --shard",
            "must be outside --out",
            "Name it with --out",
            "has no experiment.json");
    assertThat(out).doesNotExist();
  }

  private int shard(String plan, int index) {
    String all = folder.resolve("all").toString();
    return tandem(
        "experiment",
        plan,
        "--shard=" + index + "/2",
        "--out=" + all + "/shards/" + index,
        "--merge-into=" + all);
  }

  @Test
  void theLastShardToEndMergesThemAlsoWhenTheStudyGrows() throws IOException {
    Path table = folder.resolve("all/runs.csv");
    for (int seeds : List.of(2, 4)) {
      String text = "problems: {generate: uniform, agents: 5}\nalgorithms: mgm\nseeds: " + seeds;
      String plan = Files.writeString(folder.resolve("p.yaml"), text).toString();
      output.getBuffer().setLength(0);
      assertThat(shard(plan, 1)).isZero();
      assertThat(output.toString()).contains("Still to end: 0/2");
      assertThat(Files.exists(table) ? Studies.rows(table).size() : 0).isEqualTo(seeds - 2);
      assertThat(shard(plan, 0)).isZero();
      assertThat(Studies.table(table.getParent()))
          .hasSize(seeds)
          .isEqualTo(Studies.table(Studies.run(folder, text)));
    }
  }
}
