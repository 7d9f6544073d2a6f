package dev.tandem.cli;

import static dev.tandem.cli.Tandem.until;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tandem.cli.Tandem.Outcome;
import dev.tandem.cli.Tandem.Running;
import dev.tandem.format.AssignmentFiles;
import dev.tandem.format.ProblemFiles;
import dev.tandem.oracle.BruteForce;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What happens to a command and its JVMs when one of them is stopped. */
class ProcessesTest {
  private static final int AGENTS = 300;

  @TempDir Path folder;
  private Path file;

  /** A chain of agents in index order: the first ordering alone takes 300 hops. */
  @BeforeEach
  void writeProblem() {
    ProblemBuilder chain = Problem.builder("chain", Objective.MIN);
    for (int i = 0; i < AGENTS; i++) {
      String name = "v" + i;
      chain.variable(name, Domain.range(0, 3)).initial(name, 3);
      chain.constraint("low" + i, List.of(name), values -> values.integer(name));
      if (i > 0) {
        chain.constraint("link" + i, List.of("v" + (i - 1), name), unused -> 1);
      }
    }
    file = folder.resolve("chain.yaml");
    ProblemFiles.write(chain.build(), file);
  }

  private Running solve(String delay, int nodes) throws IOException {
    return Tandem.start(
        folder,
        "solve",
        file,
        "--nodes",
        nodes,
        "--warm-up=0s",
        "--delay",
        delay,
        "--seed",
        1,
        "--out",
        folder,
        "--json",
        "--resume");
  }

  private List<ProcessHandle> awaitProgress(Running command) throws Exception {
    Path checkpoint = folder.resolve("checkpoint.json");
    until(
        "a checkpoint has moves",
        () ->
            !command.process().isAlive()
                || (Files.exists(checkpoint)
                    && new ObjectMapper().readTree(checkpoint.toFile()).get("curve").size() > 1));
    List<ProcessHandle> children = command.process().children().toList();
    assertThat(children).as(Files.readString(command.err())).isNotEmpty();
    return children;
  }

  private void assertEndedTwoOpt(Outcome outcome) throws IOException {
    Problem problem = ProblemFiles.read(file);
    int[] values = AssignmentFiles.read(folder.resolve("result.json"), problem);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.json().get("recoveries").asInt()).isOne();
    assertThat(BruteForce.isKOpt(problem, values, 2)).isTrue();
    assertThat(
            Files.readAllLines(folder.resolve("snapshots.csv")).stream()
                .skip(1)
                .map(row -> Long.parseLong(row.split(",", -1)[1])))
        .doesNotHaveDuplicates()
        .isSortedAccordingTo(Comparator.reverseOrder());
  }

  /** A zombie still counts as alive where nothing reaps orphans, but it has no command line. */
  private static boolean isGone(ProcessHandle process) {
    return !process.isAlive() || process.info().command().isEmpty();
  }

  @Test
  void childrenDieWithAKilledParentAndTheRunResumes() throws Exception {
    try (Running command = solve("constant:20ms", 2)) {
      List<ProcessHandle> children = awaitProgress(command);
      command.process().destroyForcibly();
      until("the children are gone", () -> children.stream().allMatch(ProcessesTest::isGone));
    }
    try (Running again = solve("constant:20ms", 2)) {
      assertEndedTwoOpt(again.await());
    }
  }

  @Test
  void aRunOutlivesAKilledNodeAndNamesIt() throws Exception {
    try (Running command = solve("constant:20ms", 3)) {
      List<ProcessHandle> children = awaitProgress(command);
      children.get(0).destroyForcibly();
      Outcome outcome = command.await();

      assertEndedTwoOpt(outcome);
      assertThat(outcome.err()).contains("pid " + children.get(0).pid());
      assertThat(outcome.json().get("nodes")).hasSize(2);
      assertThat(children).allMatch(ProcessesTest::isGone);
    }
  }

  @Test
  void aRunWhoseLastNodeDiesFailsByName() throws Exception {
    try (Running command = solve("constant:100ms", 1)) {
      ProcessHandle child = awaitProgress(command).get(0);
      child.destroyForcibly();
      Outcome outcome = command.await();

      assertThat(outcome.status()).isOne();
      assertThat(outcome.err()).contains("pid " + child.pid(), "no node is left");
      assertThat(outcome.json().get("assignment")).hasSize(AGENTS);
    }
  }

  /**
   * A terminal signals the whole process group. This sends SIGTERM, which takes the same path as
   * Ctrl-C: a build that runs in the background ignores SIGINT, and so would its children.
   */
  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it cannot signal a process")
  void aSignalWritesTheBestSoFar() throws Exception {
    try (Running command = solve("constant:100ms", 2)) {
      List<ProcessHandle> children = awaitProgress(command);
      command.process().toHandle().destroy();
      children.forEach(ProcessHandle::destroy);
      Outcome outcome = command.await();

      JsonNode result = outcome.json();
      assertThat(outcome.status()).isEqualTo(143);
      assertThat(result.get("status").asText()).isEqualTo("interrupted");
      assertThat(result.get("assignment")).hasSize(AGENTS);
      assertThat(folder.resolve("result.json")).hasContent(outcome.out());
      assertThat(children).allMatch(ProcessesTest::isGone);
    }
  }
}
