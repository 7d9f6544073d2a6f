package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Trials;
import dev.tandem.deploy.Processes;
import dev.tandem.format.ProblemFiles;
import dev.tandem.store.RunFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeepFinishedTest {
  @TempDir Path folder;
  private Path problem;
  private Path out;

  @BeforeEach
  void writeProblem() {
    problem = folder.resolve("p.yaml");
    out = folder.resolve("out");
    ProblemFiles.write(Trials.problem(8, 1), problem);
  }

  private Tandem.Outcome solve(String flags) {
    return Tandem.run(
        Processes.words("solve", problem, "--out", out, List.of(flags.split(" "))).toArray());
  }

  private String stored() throws IOException {
    return Files.readString(out.resolve("result.json"));
  }

  @Test
  void printsAFinishedRunAndLeavesItAlone() throws IOException {
    String flags =
        "--resume --keep-finished --delay constant:1ms --warm-up 0s --dilation 1.5 --timeout 1m";
    Tandem.Outcome first = solve(flags);
    assertThat(first.status()).as(first.err()).isZero();
    String result = stored();
    Files.delete(out.resolve("report.html"));

    assertThat(solve(flags + " --json").out()).isEqualTo(result);
    Tandem.Outcome again = solve(flags);
    assertThat(again.status()).isZero();
    assertThat(again.err()).contains("holds this run, finished");
    assertThat(again.out().lines()).hasSize(14).allMatch(first.out()::contains);
    assertThat(stored()).isEqualTo(result);
    assertThat(out.resolve("report.html")).exists();

    assertThat(solve("--resume --seed 77").status()).isZero();
    assertThat(stored()).as("without the flag, as in 0.1.0").isNotEqualTo(result);
  }

  @Test
  void refusesTheFinishedRunOfAnotherCommand() throws IOException {
    String flags = "--keep-finished --mode sim --algorithm mgm2";
    assertThat(solve(flags + " --seed 1").status()).isZero();
    String result = stored();
    Map.of(
            "--seed 2", "seed is 1, not 2",
            "--param q=0.1", "parameters.q is 0.5, not 0.1",
            "--rounds 3", "round_limit is none, not 3",
            "--accounting authors", "accounting is tandem, not authors",
            "--delay uniform:5", "delay is none")
        .forEach(
            (flag, cause) -> {
              Tandem.Outcome refused = solve(flags + " " + flag);
              assertThat(refused.status()).isEqualTo(2);
              assertThat(refused.err()).contains(cause, "Choose another --out");
              assertThat(refused.out()).isEmpty();
            });

    ProblemFiles.write(Trials.problem(8, 2), problem);
    Files.writeString(problem, Files.readString(problem).replace("seed-2", "seed-1"));
    assertThat(solve(flags).err()).contains("another problem with this name");
    assertThat(stored()).isEqualTo(result);
  }

  @Test
  void makesARunThatDidNotFinishAgain() throws IOException {
    RunFolder.storeFailure("no node is left", out);
    assertThat(solve("--keep-finished --mode sim").status()).isZero();
    assertThat(stored()).contains("converged");
    assertThat(Tandem.run("solve", problem, "--keep-finished").err()).contains("needs --out");
  }

  @Test
  void knowsARunOfTheFirstRelease() throws IOException {
    Path files = Path.of("src/test/resources/release/0.1.0/files");
    problem = files.resolve("masts.yaml");
    RunFolder.copy(files.resolve("run"), out);
    String flags =
        "--algorithm mgm2 --param q=0.4 --seed 5 --delay poisson:200us --fifo --rounds 2 --timeout"
            + " 60s";
    assertThat(solve(flags + " --keep-finished --json").out())
        .isEqualTo(Files.readString(files.resolve("run/result.json")));
  }
}
