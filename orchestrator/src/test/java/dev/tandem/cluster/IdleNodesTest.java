package dev.tandem.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.proto.v1.Report;
import java.util.List;
import org.junit.jupiter.api.Test;

class IdleNodesTest {
  private final IdleNodes nodes = new IdleNodes(2);

  private void idle(int node, long since, long untaken, Integer... rounds) {
    Report.Idle.Builder idle = Report.Idle.newBuilder().setSince(since).setUntaken(untaken);
    nodes.add(node, Report.newBuilder().setIdle(idle.addAllRounds(List.of(rounds))).build());
  }

  @Test
  void aMessageOnItsWayOrABusyNodeIsNoSilence() {
    idle(0, 10, 1);
    idle(1, 10, 0);
    assertThat(nodes.areSilentAt(1000)).isFalse();
    idle(0, 2000, 0);
    nodes.add(1, Report.getDefaultInstance());
    assertThat(nodes.areSilentAt(3000)).isFalse();
  }

  @Test
  void countsThatCancelOnlyAtDifferentStampsProveNothing() {
    // After its report at 10, node 0 may have been woken by node 1, answered, and gone on working.
    idle(0, 10, 0, 3, 5);
    idle(1, 50, 0, 4);
    assertThat(nodes.areSilentAt(10)).isFalse();

    idle(0, 10, 0);
    assertThat(nodes.areSilentAt(50)).isTrue();
    assertThat(nodes.rounds(List.of(0, 1, 0))).containsExactly(3, 4, 5);
  }
}
