package dev.tandem.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.delay.Network;
import dev.tandem.format.network.NetworkFile;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.local.Kernels;
import dev.tandem.placement.Placement;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.run.RunPlan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What network and placement files do to a solver's runs. */
class SolverNetworkTest {
  private static final Problem PROBLEM = Trials.problem(20, 1);

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Network read(String text) throws IOException {
    return NetworkFile.read(write("net.yaml", text), PROBLEM);
  }

  @Test
  void theExampleSlowsARunAndLeavesItsAnswer() {
    Network regions = NetworkFile.read(Path.of("../examples/regions.network.yaml"), PROBLEM);
    Result far = Solver.of(PROBLEM).mode(Mode.SIM).seed(1).network(regions).solve();
    Result near = Solver.of(PROBLEM).mode(Mode.SIM).seed(1).delay("uniform:1ms..3ms").solve();
    assertThat(far.assignment()).isEqualTo(near.assignment());
    assertThat(far.reached().time()).isGreaterThan(5 * near.reached().time());
  }

  @Test
  void aCutWithNoEndIsRefusedUnlessMessagesAreDropped() throws IOException {
    Solver solver =
        Solver.of(PROBLEM)
            .algorithm("dsa")
            .param("timing", "asynchronous")
            .network(read("schedules: [{start: 1s, cut: true}]"));

    assertThatThrownBy(solver::plan)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("a cut must end");
    assertThat(solver.onLoss("drop").timeout("1s").plan().warnings())
        .containsExactly("a schedule starts only after the timeout, so it has no effect");
  }

  @Test
  void nodesAreFilledAnewForEachProblem() throws IOException {
    Network network = read("{nodes: [a, b], links: [{between: [a, b], delay: constant:1ms}]}");
    Problem other = new Recipe(Family.UNIFORM, 20).generate(2);
    Placement placement = new Placement(other, Kernels.split(other), 2);
    RunPlan plan = Solver.of(other).network(network).loss("1%").plan();

    for (int id = 1; id < 20; id++) {
      assertThat(plan.delayBetween(0, id).orElseThrow().size())
          .isEqualTo(placement.nodeOf(0) == placement.nodeOf(id) ? 0 : 1e6);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rough", "world"})
  void theOtherExamplesRun(String name) {
    Network network = NetworkFile.read(Path.of("../examples/" + name + ".network.yaml"), PROBLEM);

    Trials.assertUnharmed(Solver.of(PROBLEM).mode(Mode.SIM).seed(1).network(network).solve());
  }

  @Test
  void aModeWithoutSuchNodesRefusesItBeforeAnythingStarts() throws IOException {
    Solver solver = Solver.of(PROBLEM).placement(write("placement.yaml", "2: [v0]"));
    assertThatThrownBy(solver::start).hasMessageContaining("--placement needs several nodes");
    assertThatThrownBy(solver.nodes(2)::start).hasMessageContaining("the indices 0 to 1");
  }
}
