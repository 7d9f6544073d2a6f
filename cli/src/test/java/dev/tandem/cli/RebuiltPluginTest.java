package dev.tandem.cli;

import static dev.tandem.cli.Commands.expect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.cli.Tandem.Outcome;
import dev.tandem.cli.Tandem.Running;
import dev.tandem.experiment.Studies;
import dev.tandem.oracle.Javac;
import dev.tandem.store.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two builds of a plug-in never share a name in a study. */
class RebuiltPluginTest {
  @TempDir Path folder;

  /** The manual's example, with one more class of the given name. */
  private Path build(String name) throws IOException {
    String page = Files.readString(Path.of("../docs/extending.md"));
    String code = page.split("```java\n", -1)[1].split("```", -1)[0];
    Path classes = Files.createDirectory(folder.resolve(name));
    Javac.compile(
        classes, Files.writeString(folder.resolve("Turns.java"), code + "class " + name + " {}"));
    Path services = Files.createDirectories(classes.resolve("META-INF/services"));
    Files.writeString(services.resolve("dev.tandem.algorithm.Algorithm"), "example.Turns\n");
    return classes;
  }

  private Outcome study(Path build, String seeds, Path out, Object... flags) throws Exception {
    Path plan =
        Files.writeString(
            folder.resolve("p.yaml"),
            "{seeds: %s, problems: {generate: uniform, agents: 6}, algorithms: [mgm, turns], figures: [{name: a, kind: final}]}"
                .formatted(seeds));
    Object[] args =
        Stream.concat(Stream.of("experiment", plan, "--out", out), Stream.of(flags)).toArray();
    try (Running command = Tandem.start(folder, List.of(build), Main.class.getName(), args)) {
      return command.await();
    }
  }

  @Test
  void aMixtureIsRefusedUntilTheRunsAreMadeAgain() throws Exception {
    Path out = folder.resolve("out");
    assertThat(study(build("First"), "2", out).status()).isZero();
    Path copy = folder.resolve("copy");
    expect(0, "report", out, "--out", copy);
    Path builtIn = Study.folderOf(out, 1).resolve("result.json");
    Object written = Files.getLastModifiedTime(builtIn);

    Path second = build("Second");
    Outcome refused = study(second, "3", out);
    assertThat(refused.err()).contains("another build of turns", "--redo turns");
    assertThat(refused.status()).isEqualTo(2);

    assertThat(study(second, "1", out, "--redo", "turns").status()).isZero();
    assertThat(Studies.column(out.resolve("runs.csv"), "algorithm"))
        .containsExactly("mgm", "turns");
    assertThat(Files.getLastModifiedTime(builtIn)).isEqualTo(written);
    // Of the runs with seed 2, only that of the old build is gone.
    assertThat(Study.folderOf(out, 2).resolve("result.json")).exists();
    assertThat(Study.folderOf(out, 4).resolve("result.json")).doesNotExist();

    assertThat(expect(2, "report", out, copy, "--out", folder.resolve("both")).err())
        .contains("different builds of turns");
    assertThat(expect(2, "report", out, "--out", copy).err()).contains("another build of turns");
  }

  @Test
  void anyAlgorithmOfThePlanCanBeRedone() throws IOException {
    Path plan =
        Files.writeString(
            folder.resolve("p.yaml"),
            "{seeds: 2, problems: {generate: uniform, agents: 6}, algorithms: [mgm, {name: pairs, algorithm: mgm2}]}");
    Path out = folder.resolve("out");
    expect(0, "experiment", plan, "--out", out);
    for (String name : List.of("mgm2", "pairs")) {
      assertThat(expect(0, "experiment", plan, "--out", out, "--dry-run", "--redo", name).out())
          .contains("2 stored, 2 to make", "pairs\t1\tto make");
    }
    assertThat(expect(2, "experiment", plan, "--out", out, "--redo", "dsa").err())
        .contains("the plan's algorithms are mgm, mgm2");
  }
}
