package dev.tandem.cluster;

import static dev.tandem.cluster.VirtualCluster.SECOND;
import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Solver;
import dev.tandem.api.Trials;
import dev.tandem.oracle.BruteForce;
import dev.tandem.placement.NodeName;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import dev.tandem.run.Mode;
import dev.tandem.run.NodeInfo;
import dev.tandem.run.Result;
import dev.tandem.run.RunPlan;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spares, replacements, busy nodes and pins, on real hosts in virtual time. */
class ChoiceOfNodesTest {
  private static final Problem PROBLEM = Trials.problem(24, 1);
  private static final List<String> AGENTS =
      PROBLEM.variables().stream().map(Variable::owner).toList();

  private final VirtualCluster cluster = new VirtualCluster(4, 1);

  private static RunPlan plan(String delay) {
    return Solver.of(PROBLEM).delay("constant:" + delay).seed(1).plan();
  }

  private VirtualCluster.Attempt started() {
    VirtualCluster.Attempt attempt = cluster.run(plan("400ms"));
    cluster.time.runUntil(() -> attempt.started, 5 * SECOND);
    cluster.time.runUntil(() -> false, SECOND / 2);
    return attempt;
  }

  private Result solve() {
    return cluster.await(cluster.run(plan("5ms")));
  }

  private static List<String> hostsOf(Result result) {
    assertThat(result.ending().error()).isEmpty();
    assertThat(BruteForce.isKOpt(PROBLEM, result.values(), 2)).isTrue();
    return result.ending().nodes().stream().map(node -> node.address().split(":", -1)[0]).toList();
  }

  private static String error(Result result) {
    return result.ending().error().orElseThrow().getMessage();
  }

  private void pin(NodeName to, int from, int until) {
    Map<String, NodeName> pins = new LinkedHashMap<>(cluster.pins);
    AGENTS.subList(from, until).forEach(agent -> pins.put(agent, to));
    cluster.pins = pins;
  }

  private static List<NodeInfo> nodesOf(Result result, int from, int until) {
    return AGENTS.subList(from, until).stream()
        .map(agent -> result.ending().nodes().get(result.placement().get(agent)))
        .distinct()
        .toList();
  }

  @Test
  void aSpareStandsIdleUntilANodeIsLost() {
    cluster.size = OptionalInt.of(2);
    assertThat(hostsOf(solve())).containsExactly("node0", "node1");
    VirtualCluster.Attempt attempt = started();
    cluster.kill("node0:7000", true);
    assertThat(hostsOf(cluster.await(attempt))).containsExactly("node1", "node2");
  }

  @Test
  void eachLabelKeepsASpareWhichReplacesItsOwnKind() {
    cluster.size = OptionalInt.of(2);
    cluster.label("east", "east", "west", "west");
    VirtualCluster.Attempt attempt = started();
    cluster.kill("node2:7000", true);
    assertThat(hostsOf(cluster.await(attempt))).containsExactly("node0", "node3");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4})
  void onlyTheAgentsOfALostNodeMove(int size) {
    cluster.size = OptionalInt.of(size);
    Result before = solve();
    VirtualCluster.Attempt attempt = started();
    cluster.kill("node0:7000", true);
    Result after = cluster.await(attempt);
    for (int agent = 0; agent < AGENTS.size(); agent++) {
      String home = nodesOf(before, agent, agent + 1).get(0).address();
      if (!home.equals("node0:7000")) {
        assertThat(nodesOf(after, agent, agent + 1).get(0).address()).isEqualTo(home);
      }
    }
    assertThat(after.ending().nodes()).extracting(NodeInfo::agents).containsExactly(8, 8, 8);
  }

  @Test
  void aReplacementAtANewAddressIsTakenIn() {
    cluster.size = OptionalInt.of(4);
    VirtualCluster.Attempt attempt = started();
    cluster.kill("node1:7000", true);
    cluster.addresses.remove("node1:7000");
    cluster.time.runUntil(() -> false, 2 * SECOND);
    cluster.addresses.add("node9:7000");
    cluster.start("node9:7000");
    Result result = cluster.await(attempt);
    assertThat(hostsOf(result)).containsExactly("node0", "node2", "node3", "node9");
    assertThat(result.ending().faults())
        .singleElement()
        .asString()
        .contains("node1:7000", "started again when node node9:7000 came");
  }

  private Result resumeWithout(String address) {
    VirtualCluster.Attempt lost = started();
    cluster.kill(VirtualCluster.ORCHESTRATOR, true);
    cluster.kill(address, true);
    ResumePoint saved = lost.savedPoint;
    ResumePoint from =
        new ResumePoint(saved.runId(), saved.epoch() + 9, saved.time(), List.of("resumed"));
    return cluster.await(cluster.run(plan("400ms"), from, lost.savedCut));
  }

  @Test
  void aRunResumesOnTheNodesThatThereAre() {
    pin(new NodeName.ByIndex(1), 0, 3);
    pin(new NodeName.ByIndex(2), 3, 6);
    Result result = resumeWithout("node1:7000");
    assertThat(hostsOf(result)).containsExactly("node0", "node2", "node3");
    assertThat(nodesOf(result, 3, 6)).extracting(NodeInfo::address).containsExactly("node2:7000");
    assertThat(result.ending().faults())
        .containsExactly("resumed; the agents pinned to node 1 were moved");
  }

  @Test
  void runsThatAskAtOnceTakeTurns() {
    forSeeds(
        20,
        seed -> {
          VirtualCluster shared = new VirtualCluster(6, seed);
          List<VirtualCluster.Attempt> attempts =
              Stream.generate(() -> shared.run(plan("1ms"))).limit(3).toList();
          attempts.forEach(attempt -> assertThat(hostsOf(shared.await(attempt))).hasSize(6));
        });
  }

  @Test
  void addressesWhereNobodyAnswersDoNotHideTheNodesBehindThem() {
    VirtualCluster crowd = new VirtualCluster(74, 1);
    crowd.addresses.subList(0, 70).forEach(address -> crowd.processes.get(address).freeze());
    crowd.size = OptionalInt.of(4);
    assertThat(hostsOf(crowd.await(crowd.run(plan("1ms")))))
        .containsExactly("node70", "node71", "node72", "node73");
  }

  @Test
  void nodesThatStayBusyAreNamed() {
    VirtualCluster.Attempt first = cluster.run(plan("10s"));
    cluster.time.runUntil(() -> first.started, SECOND);
    assertThat(error(solve()))
        .contains("too few nodes became free", ":7000 (it is busy with another run", "--wait");
    assertThat(cluster.await(first).ending().faults()).isEmpty();
  }

  @Test
  void pinnedAgentsAreWhereTheyWerePutAndTheRestEvenTheLoad() {
    cluster.label("east", "east", "west", "");
    pin(new NodeName.ByLabel("east"), 0, 8);
    pin(new NodeName.ByIndex(2), 8, 17);
    pin(new NodeName.ByAddress("node3:7000"), 17, 18);
    Result result = solve();
    assertThat(nodesOf(result, 0, 8)).extracting(NodeInfo::label).containsExactly("east", "east");
    assertThat(nodesOf(result, 8, 17)).extracting(NodeInfo::address).containsExactly("node2:7000");
    assertThat(nodesOf(result, 17, 18)).extracting(NodeInfo::address).containsExactly("node3:7000");
    assertThat(result.ending().nodes()).extracting(NodeInfo::agents).containsExactly(5, 5, 9, 5);
    assertThat(result.values())
        .isEqualTo(Solver.of(PROBLEM).mode(Mode.SIM).seed(1).solve().values());
  }

  @Test
  void aNodeWithNoAgentKeepsItsIndex() {
    pin(new NodeName.ByIndex(1), 0, 12);
    pin(new NodeName.ByIndex(3), 12, 24);
    Result result = solve();
    assertThat(hostsOf(result)).hasSize(4);
    assertThat(result.ending().nodes()).extracting(NodeInfo::agents).containsExactly(0, 12, 0, 12);
  }

  @Test
  void aNamedNodeIsNeverLeftAsASpare() {
    cluster.size = OptionalInt.of(2);
    pin(new NodeName.ByAddress("node3:7000"), 0, 1);
    assertThat(hostsOf(solve())).containsExactly("node0", "node3");
  }

  @Test
  void theAgentsOfALostNodeStayWithinItsLabel() {
    cluster.label("east", "west", "east", "west");
    pin(new NodeName.ByIndex(1), 0, 12);
    VirtualCluster.Attempt attempt = started();
    cluster.kill("node1:7000", true);
    Result result = cluster.await(attempt);
    assertThat(nodesOf(result, 0, 12)).extracting(NodeInfo::address).containsExactly("node3:7000");
    assertThat(result.warnings()).anyMatch(line -> line.endsWith("pinned to node 1 were moved"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRunWaitsForTheLastNodeOfALabel(boolean comesBack) {
    cluster.label("east", "east", "east", "west");
    pin(new NodeName.ByLabel("west"), 0, 6);
    VirtualCluster.Attempt attempt = started();
    cluster.kill("node3:7000", true);
    cluster.world.schedule((comesBack ? 5 : 50) * SECOND, () -> cluster.start("node3:7000"));
    Result result = cluster.await(attempt);
    if (comesBack) {
      assertThat(hostsOf(result)).hasSize(4);
      assertThat(nodesOf(result, 0, 6)).extracting(NodeInfo::label).containsExactly("west");
    } else {
      assertThat(error(result)).contains("node3:7000", "was lost", "needs the label west");
    }
  }

  @Test
  void aLabelThatNoNodeHasIsAnError() {
    cluster.label("east", "east", "west", "west");
    pin(new NodeName.ByLabel("wset"), 0, 1);
    assertThat(error(solve()))
        .isEqualTo(
            "the placement needs the label wset, but the nodes that answered have only east, west");
  }
}
