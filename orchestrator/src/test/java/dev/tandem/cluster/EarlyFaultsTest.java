package dev.tandem.cluster;

import static dev.tandem.cluster.VirtualCluster.FAULT_TIMEOUT;
import static dev.tandem.cluster.VirtualCluster.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Solver;
import dev.tandem.api.Trials;
import dev.tandem.placement.NodeName;
import dev.tandem.problem.Problem;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A node fails between joining a run and its time 0, in virtual time. */
class EarlyFaultsTest {
  private static final Problem PROBLEM = Trials.problem(12, 1);
  private static final long MILLI = SECOND / 1000;

  enum Fault {
    KILL,
    VANISH,
    RESTART,
    FREEZE,
    PAUSE
  }

  private static Solver solver() {
    return Solver.of(PROBLEM).delay("constant:5ms").seed(1);
  }

  private static VirtualCluster.Attempt joined(VirtualCluster cluster, String node) {
    VirtualCluster.Attempt attempt = cluster.run(solver().plan());
    assertThat(cluster.time.runUntil(() -> cluster.joined.contains(node), SECOND)).isTrue();
    return attempt;
  }

  @ParameterizedTest
  @EnumSource
  void theOthersCarryTheRunWhateverTheStage(Fault fault) {
    int[] expected = solver().mode(Mode.SIM).solve().values();
    for (int step = 0; step < 80; step++) {
      VirtualCluster cluster = new VirtualCluster(2 + step % 3, step);
      cluster.timing = new Timing(Optional.of(Duration.ofMillis(30)), 1);
      String victim = cluster.addresses.get(step % 2);
      VirtualCluster.Attempt attempt = joined(cluster, victim);
      cluster.world.schedule(step * MILLI, () -> inflict(fault, cluster, victim));

      Result result = cluster.await(attempt);

      assertThat(result.ending().error()).as("step %d", step).isEmpty();
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      if (fault != Fault.PAUSE) {
        assertThat(result.ending().faults()).as("step %d", step).anyMatch(f -> f.contains(victim));
      }
      if (step < 40) {
        // No real agent has drawn anything yet, so the seed's answer stands.
        assertThat(result.values()).as("step %d", step).isEqualTo(expected);
      }
    }
  }

  private static void inflict(Fault fault, VirtualCluster cluster, String victim) {
    VirtualTime.Jvm process = cluster.processes.get(victim);
    switch (fault) {
      case KILL, VANISH -> cluster.kill(victim, fault == Fault.KILL);
      case RESTART -> {
        cluster.kill(victim, false);
        cluster.start(victim);
      }
      case FREEZE -> process.freeze();
      case PAUSE -> {
        process.freeze();
        cluster.world.schedule(FAULT_TIMEOUT.toNanos() * 11 / 10, process::thaw);
      }
    }
  }

  @Test
  void agentsThatArePinnedToItGoToItsLabel() {
    VirtualCluster cluster = new VirtualCluster(3, 1);
    cluster.label("east", "west", "west");
    String agent = PROBLEM.variables().get(0).owner();
    cluster.pins = Map.of(agent, new NodeName.ByIndex(1));
    VirtualCluster.Attempt attempt = joined(cluster, "node1:7000");
    cluster.kill("node1:7000", true);

    Result result = cluster.await(attempt);

    assertThat(result.ending().nodes().get(result.placement().get(agent)).address())
        .isEqualTo("node2:7000");
    assertThat(result.ending().faults()).singleElement().asString().contains("were moved");
  }

  @Test
  void aNodeThatNeverAnsweredStillFailsTheRun() {
    VirtualCluster cluster = new VirtualCluster(3, 1);
    cluster.kill("node1:7000", true);

    assertThat(cluster.await(cluster.run(solver().plan())).ending().error().orElseThrow())
        .hasMessageContainingAll("2 of 3 nodes answered", "node1:7000");
  }

  @Test
  void nodesThatShareAClockHaveNoUncertainty() {
    VirtualCluster cluster = new VirtualCluster(3, 1, true);

    assertThat(cluster.await(cluster.run(solver().plan())).ending().fidelity().orElseThrow())
        .matches(fidelity -> fidelity.hopHidden() && fidelity.clockUncertainty() == 0);
  }
}
