package dev.tandem.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Solver;
import dev.tandem.api.Trials;
import dev.tandem.run.Result;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How many real hosts link to each other, in virtual time. */
class LinkingTest {
  private static Result solve(VirtualCluster cluster) {
    return cluster.await(
        cluster.run(Solver.of(Trials.problem(140, 1)).algorithm("mgm").rounds(1).seed(1).plan()));
  }

  @Test
  void aNodeDialsOnlySomeOfItsPeersAtOnce() {
    VirtualCluster cluster = new VirtualCluster(50, 1);
    assertThat(solve(cluster).ending().error()).isEmpty();
    assertThat(cluster.mostUnansweredDials).isEqualTo(16);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 64})
  void onlyInALargeRunMayAnAnswerTakeLongerThanTheFaultTimeout(int nodes) {
    VirtualCluster cluster = new VirtualCluster(nodes, 1);
    String slow = cluster.addresses.get(0);
    cluster.addresses.forEach(other -> cluster.cut(other, slow));
    cluster.addresses.forEach(other -> cluster.cut(slow, other));
    cluster.world.schedule(
        VirtualCluster.FAULT_TIMEOUT.toNanos() * 19 / 10,
        () ->
            cluster.addresses.forEach(
                other -> {
                  cluster.heal(other, slow);
                  cluster.heal(slow, other);
                }));
    assertThat(solve(cluster).ending().error().isEmpty()).isEqualTo(nodes == 64);
    if (nodes == 64) {
      assertThat(cluster.forgotten).as("connections given up after a slow answer").isEmpty();
    }
  }

  @Test
  void onlyAConnectionThatFellSilentIsGivenUp() {
    VirtualCluster cluster = new VirtualCluster(4, 1);
    VirtualCluster.Attempt attempt =
        cluster.run(Solver.of(Trials.problem(24, 1)).delay("constant:400ms").seed(1).plan());
    cluster.time.runUntil(() -> attempt.started, VirtualCluster.SECOND);
    cluster.cut("node0:7000", "node1:7000");
    cluster.cut("node1:7000", "node0:7000");
    assertThat(cluster.await(attempt).ending().faults()).hasSize(1);
    assertThat(cluster.forgotten).containsExactly(Set.of("node0:7000", "node1:7000"));
  }
}
