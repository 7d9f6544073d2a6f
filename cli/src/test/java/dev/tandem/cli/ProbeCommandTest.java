package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Solver;
import dev.tandem.api.Trials;
import dev.tandem.cluster.LocalNodes;
import dev.tandem.delay.Delay;
import dev.tandem.delay.Network;
import dev.tandem.format.network.NetworkFile;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import dev.tandem.run.Result;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProbeCommandTest {
  @AutoClose private final LocalNodes nodes = LocalNodes.start(3);

  @Test
  void aProbeWritesAFileThatPlacesAgentsAsARunDoes(@TempDir Path folder) {
    Path file = folder.resolve("measured.yaml");
    String table =
        Commands.expect(
                0,
                "probe",
                "--cluster",
                String.join(",", nodes.addresses()),
                "--samples=7",
                "--out",
                file)
            .out();
    Problem problem = Trials.problem(20, 1);
    Result real = Solver.of(problem).cluster(nodes.addresses()).seed(1).rounds(1).solve();
    Network network = NetworkFile.read(file, problem);
    List<String> agents = problem.variables().stream().map(Variable::owner).toList();
    long pairsOnOneNode =
        agents.stream()
            .flatMap(from -> agents.stream().map(to -> network.between(from, to)))
            .filter(Delay.NONE::equals)
            .count();

    assertThat(Solver.of(problem).network(network).loss("1%").plan().fifo()).isTrue();
    assertThat(table.lines().filter(line -> line.endsWith("one way"))).hasSize(6);
    assertThat(network.delays())
        .filteredOn(
            delay -> delay instanceof Delay.Empirical measured && measured.samples().size() == 7)
        .hasSize(6);
    assertThat(pairsOnOneNode)
        .isEqualTo(
            real.ending().nodes().stream()
                .mapToLong(node -> (long) node.agents() * node.agents())
                .sum());
  }
}
