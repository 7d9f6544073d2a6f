package dev.tandem.cli;

import static dev.tandem.cli.Tandem.until;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tandem.api.Solver;
import dev.tandem.cli.Tandem.Outcome;
import dev.tandem.cli.Tandem.Running;
import dev.tandem.cluster.Cluster;
import dev.tandem.format.ProblemFiles;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.BruteForce;
import dev.tandem.problem.Problem;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The exact algorithms on real JVMs, whose heaps are small and which may be killed. */
class ExactProcessesTest {
  private static final Pattern LISTENING = Pattern.compile("listening on ([0-9.]+:[0-9]+)");

  @TempDir Path folder;

  private Running node() throws IOException {
    List<String> flags = List.of("-Xmx64m", "-XX:+ExitOnOutOfMemoryError");
    return Tandem.start(
        folder, flags, List.of(), Main.class.getName(), "node", "--listen=127.0.0.1:0");
  }

  private static String addressOf(Running node) throws Exception {
    until("a node listens", () -> LISTENING.matcher(Files.readString(node.out())).find());
    return LISTENING
        .matcher(Files.readString(node.out()))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  private static Problem uniform(int agents, double density, int values) {
    return new Recipe(
            Family.UNIFORM,
            agents,
            OptionalDouble.of(density),
            OptionalDouble.empty(),
            OptionalInt.of(values))
        .generate(1);
  }

  private static Solver solver(Problem problem, String algorithm) {
    return Solver.of(problem).algorithm(algorithm).seed(1).warmUp("0s");
  }

  private static void assertAsSimulated(Result result) {
    assertThat(result.ending().error()).isEmpty();
    assertThat(result.ending().faults()).isEmpty();
    assertThat(result.optimality()).isEqualTo("optimal");
    Solver simulated = Solver.of(result.plan().problem()).algorithm("dpop").seed(1).mode(Mode.SIM);
    assertThat(result.values()).isEqualTo(simulated.solve().values());
  }

  @Test
  void twoSmallJvmsProveWhatFitsAndOutliveWhatDoesNot() throws Exception {
    try (Running one = node();
        Running other = node()) {
      Cluster nodes = Cluster.at(List.of(addressOf(one), addressOf(other)));
      assertAsSimulated(
          solver(uniform(25, 0.16, 6), "dpop").on(nodes).delay("uniform:500us").solve());
      // Its largest table takes a quarter of a heap, and the next problem's more than half.
      assertAsSimulated(solver(uniform(8, 1, 8), "dpop").on(nodes).solve());

      Problem tooLarge = uniform(8, 1, 9);
      Result refused = solver(tooLarge, "dpop").on(nodes).solve();
      assertThat(refused.ending().error().orElseThrow().getMessage())
          .contains("too large for dpop", "4,782,969 cells", "free for tables", "mb-dpop")
          .doesNotContain("Exception", "Error", "\n");

      Result sliced = solver(tooLarge, "mb-dpop").on(nodes).solve();
      assertAsSimulated(sliced);
      assertThat(sliced.methods().get(0).method()).contains("in slices");
      assertThat(sliced.ending().nodes()).hasSize(2);
    }
  }

  @Test
  void theOptimumIsProvedAfterANodeIsKilled() throws Exception {
    Problem problem = uniform(12, 0.4, 3);
    Path file = folder.resolve("problem.yaml");
    ProblemFiles.write(problem, file);
    try (Running command =
        Tandem.start(
            folder,
            "solve",
            file,
            "--algorithm=dpop",
            "--nodes=3",
            "--delay=constant:25ms",
            "--warm-up=0s",
            "--seed=1",
            "--out",
            folder,
            "--json",
            "--resume")) {
      Path checkpoint = folder.resolve("checkpoint.json");
      until(
          "the greedy pass is saved",
          () ->
              !command.process().isAlive()
                  || (Files.exists(checkpoint)
                      && new ObjectMapper().readTree(checkpoint.toFile()).get("curve").size() > 1));
      command.process().children().findFirst().orElseThrow().destroyForcibly();
      Outcome outcome = command.await();

      assertThat(outcome.status()).as(outcome.err()).isZero();
      assertThat(outcome.json().get("recoveries").asInt()).isOne();
      assertThat(outcome.json().get("optimality").asText()).isEqualTo("optimal");
      assertThat(outcome.json().get("cost").decimalValue())
          .isEqualByComparingTo(BruteForce.optimum(problem).cost());
    }
  }
}
