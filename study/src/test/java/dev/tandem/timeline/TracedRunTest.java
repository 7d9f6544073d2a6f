package dev.tandem.timeline;

import static dev.tandem.cluster.VirtualCluster.SECOND;
import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Solver;
import dev.tandem.cluster.EmbeddedThreads;
import dev.tandem.cluster.Timing;
import dev.tandem.cluster.VirtualCluster;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.problem.Problem;
import dev.tandem.run.Cut;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.run.RunPlan;
import dev.tandem.run.Status;
import dev.tandem.trace.TraceLog;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

/** Traces of real hosts, in virtual time and with clocks that disagree by minutes. */
class TracedRunTest {
  private static final Problem PROBLEM = new Recipe(Family.UNIFORM, 16).generate(1);

  /** Two nodes' clocks may be left 2 ms apart, which a path's parts can show. */
  private static final double SKEW_MS = 4;

  private static Solver solver() {
    return Solver.of(PROBLEM).delay("constant:50ms").seed(1);
  }

  private static VirtualCluster tracing(int nodes, long seed, boolean oneMachine) {
    VirtualCluster cluster = new VirtualCluster(nodes, seed, oneMachine);
    cluster.traceLimit = OptionalInt.of(TraceLog.DEFAULT_LIMIT);
    return cluster;
  }

  @Test
  void eachMessageHasOneArrowThatGoesForwardWhateverTheClocks() {
    List<String> delays = List.of("none", "uniform:100us", "uniform:30ms");
    List<String> algorithms = List.of("lamdls2", "mgm2", "dpop", "dalo");
    forSeeds(
        24,
        seed -> {
          boolean oneMachine = seed % 24 >= 12;
          Solver solver =
              Solver.of(RandomProblems.of(seed, 7))
                  .algorithm(algorithms.get((int) (seed % 4)))
                  .delay(delays.get((int) (seed % 3)))
                  .rounds(3)
                  .seed(seed);
          VirtualCluster cluster = tracing(3, seed, oneMachine);
          Result result = cluster.await(cluster.run(solver.plan()));

          assertThat(result.status()).isNotEqualTo(Status.FAILED);
          OpenedTrace.of(result).assertAgreesWithResult(oneMachine ? 0.001 : SKEW_MS);
        });
  }

  @Test
  void aRehearsedAndDilatedRunHasTheTraceOfItsSimulation() {
    VirtualCluster cluster = tracing(4, 1, true);
    cluster.timing = new Timing(Optional.of(Duration.ofMillis(30)), 3);
    Solver solver = solver().algorithm("mgm").loss("10%").timeout("375ms");
    Result result = cluster.await(cluster.run(solver.plan()));
    Result simulation = solver.mode(Mode.SIM).trace(TraceLog.DEFAULT_LIMIT).solve();

    assertThat(result.ending().warmUp()).isPositive();
    assertThat(result.values()).isEqualTo(simulation.values());
    assertThat(arrowsToTheMillisecond(result))
        .isNotEmpty()
        .isEqualTo(arrowsToTheMillisecond(simulation));
  }

  private static List<String> arrowsToTheMillisecond(Result result) {
    return OpenedTrace.of(result).assertAgreesWithResult(0.001).arrows.stream()
        .map(
            a ->
                List.of(
                        a.from().track(),
                        a.sent() / 1_000_000,
                        a.to().track(),
                        a.arrived() / 1_000_000,
                        a.to().args())
                    .toString())
        .sorted()
        .toList();
  }

  @Test
  void droppedMessagesAndTimersAreTraced() {
    VirtualCluster cluster = tracing(4, 1, true);
    Result result =
        cluster.await(
            cluster.run(
                solver()
                    .algorithm("dsa")
                    .param("timing", "asynchronous")
                    .loss("30%")
                    .onLoss("drop")
                    .timeout("600ms")
                    .plan()));

    OpenedTrace trace = OpenedTrace.of(result).assertAgreesWithResult(0.001);
    assertThat(trace.named("dropped")).isNotEmpty().hasSize((int) result.end().lost());
    assertThat(trace.named("timer")).isNotEmpty();
  }

  @Test
  void theTraceAndItsCriticalPathGoOnThroughARecovery() {
    VirtualCluster cluster = tracing(4, 1, false);
    VirtualCluster.Attempt attempt = cluster.run(solver().plan());
    cluster.time.runUntil(() -> attempt.started, SECOND);
    cluster.world.schedule(SECOND / 2, () -> cluster.kill(cluster.addresses.get(1), true));
    Result result = cluster.await(attempt);

    assertThat(result.ending().faults()).hasSize(1);
    OpenedTrace trace = OpenedTrace.of(result).assertAgreesWithResult(SKEW_MS);
    assertThat(trace.inCategory("run")).hasSize(2);
    assertThat(trace.named("start (critical)")).hasSize(2);
  }

  @Test
  void aResumedRunSaysHowManyMessagesCameBeforeItsTrace() {
    VirtualCluster cluster = tracing(4, 1, false);
    VirtualCluster.Attempt first = cluster.run(solver().plan());
    cluster.time.runUntil(
        () -> first.savedCut != null && first.savedCut.curve().size() > 2, 5 * SECOND);
    first.cancelled = true;
    OpenedTrace.of(cluster.await(first)).assertAgreesWithResult(SKEW_MS);
    Result result = cluster.await(cluster.run(solver().plan(), first.savedPoint, first.savedCut));

    OpenedTrace trace = OpenedTrace.of(result);
    long before = first.savedCut.now().messages();
    assertThat(trace.facts.get("messages_before_resuming").asLong()).isPositive().isEqualTo(before);
    assertThat(before + trace.arrows.size()).isEqualTo(result.end().messages());
  }

  @Test
  void nodesKeepToTheLimit() {
    for (int nodes : new int[] {1, 4}) {
      VirtualCluster cluster = tracing(nodes, 1, false);
      cluster.traceLimit = OptionalInt.of(200);
      Result result = cluster.await(cluster.run(solver().plan()));

      OpenedTrace trace = OpenedTrace.of(result);
      assertThat(
              trace.inCategory("handler").size()
                  + trace.inCategory("move").size()
                  + trace.arrows.size())
          .isEqualTo(200);
      assertThat(result.warnings()).anyMatch(warning -> warning.contains("limit of 200 events"));
      assertThat(result.values()).isEqualTo(solver().mode(Mode.SIM).solve().values());
    }
  }

  @Test
  void theThreadsOfEmbeddedModeShareOneTrace() {
    RunPlan plan = solver().delay("uniform:1ms").plan();
    Cut cut = new Cut(plan, unused -> {});
    cut.startTrace(TraceLog.DEFAULT_LIMIT);

    OpenedTrace.of(EmbeddedThreads.run(plan, cut, 3)).assertAgreesWithResult(0.01);
  }
}
