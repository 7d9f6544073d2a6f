package dev.tandem.cluster;

import static dev.tandem.cluster.VirtualCluster.SECOND;
import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.algorithm.Algorithms;
import dev.tandem.algorithm.Parameters;
import dev.tandem.api.Solver;
import dev.tandem.delay.Delay;
import dev.tandem.delay.Network;
import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.Chorus;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomDeclared;
import dev.tandem.problem.Problem;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.run.RunPlan;
import dev.tandem.run.Snapshot;
import dev.tandem.run.Status;
import dev.tandem.trace.TraceLog;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Briefs, joint moves, prices and declared constraints on real hosts, in virtual time. */
class BriefedClusterTest {
  private static final int VARIABLES = 30;
  private static final int LAST = 12;
  private static final int WANTED = VARIABLES * LAST + 1;

  private static RunPlan plan() {
    Chorus chorus = new Chorus();
    return new RunPlan(
        Chorus.problem(VARIABLES, LAST, WANTED),
        chorus,
        Parameters.of(chorus, Map.of()),
        Mode.CLUSTER,
        Network.of(Delay.parse("uniform:20ms")),
        false,
        1,
        Optional.empty(),
        OptionalInt.empty());
  }

  private static void assertEveryMoveWasWhole(Result result) {
    assertThat(result.ending().error()).isEmpty();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.optimality()).isEqualTo("2-opt");
    assertThat(result.curve())
        .map(Snapshot::score)
        .isEqualTo(
            LongStream.rangeClosed(0, LAST).map(v -> WANTED - v * VARIABLES).boxed().toList());
    assertThat(result.prices()).isEqualTo(Map.of(0, List.of((double) LAST)));
  }

  @Test
  void sharesFromSeveralNodesMakeOneMoveInTheCurveAndTheTrace() {
    forSeeds(
        8,
        seed -> {
          VirtualCluster cluster = new VirtualCluster(1 + (int) seed % 4, seed);
          cluster.traceLimit = OptionalInt.of(10_000);
          Result result = cluster.await(cluster.run(plan()));

          assertEveryMoveWasWhole(result);
          TraceLog trace = result.trace().orElseThrow();
          assertThat(trace.whyStopped()).isEmpty();
          assertThat(trace.moves())
              .hasSize(LAST)
              .allSatisfy(
                  move -> {
                    assertThat(move.agents()).hasSize(VARIABLES).doesNotHaveDuplicates();
                    assertThat(move.handler()).isBetween(0, trace.handlers().size() - 1);
                  });
        });
  }

  @Test
  void aRecoveryDropsTheSharesOfAnUnfinishedMove() {
    forSeeds(
        20,
        seed -> {
          VirtualCluster cluster = new VirtualCluster(4, seed);
          VirtualCluster.Attempt attempt = cluster.run(plan());
          cluster.time.runUntil(() -> attempt.started, SECOND);
          cluster.time.runUntil(() -> false, seed * SECOND / 37);
          cluster.kill(cluster.addresses.get((int) seed % 4), seed % 3 == 0);
          Result result = cluster.await(attempt);

          assertThat(result.ending().faults()).hasSize(1);
          assertEveryMoveWasWhole(result);
        });
  }

  @Test
  void aResumedRunGoesOnFromTheSavedTotals() {
    VirtualCluster cluster = new VirtualCluster(3, 1);
    VirtualCluster.Attempt first = cluster.run(plan());
    cluster.time.runUntil(
        () -> first.savedCut != null && first.savedCut.curve().size() > 2, 9 * SECOND);
    cluster.kill(VirtualCluster.ORCHESTRATOR, true);

    assertThat(first.savedCut.curve()).hasSizeBetween(3, LAST);
    assertEveryMoveWasWhole(cluster.await(cluster.run(plan(), first.savedPoint, first.savedCut)));
  }

  @Test
  void ownersGiveTheSimulatorsAnswerOnNodesAndSurviveALoss() {
    forSeeds(
        12,
        seed -> {
          Problem problem = RandomDeclared.problem(seed, 9);
          Solver solver =
              Solver.of(problem)
                  .algorithm("auto")
                  .param("owners", "yes")
                  .delay("uniform:5ms")
                  .rounds(60)
                  .seed(seed);
          VirtualCluster calm = new VirtualCluster(3, seed);
          Result undisturbed = calm.await(calm.run(solver.plan()));
          VirtualCluster rough = new VirtualCluster(3, seed);
          VirtualCluster.Attempt attempt = rough.run(solver.plan());
          rough.time.runUntil(() -> attempt.started, SECOND);
          rough.kill(rough.addresses.get(0), true);
          Result recovered = rough.await(attempt);

          assertThat(undisturbed.values()).isEqualTo(solver.mode(Mode.SIM).solve().values());
          assertThat(recovered.ending().error()).isEmpty();
          Guarantees.assertTrueCost(recovered);
          Guarantees.assertProofsHold(recovered, BruteForce.optimum(problem));
        });
  }

  @Test
  void everyAlgorithmKeepsItsGuaranteeOnDeclaredConstraints() {
    int count = Algorithms.all().size();
    forSeeds(
        2 * count,
        seed -> {
          Problem problem = RandomDeclared.problem(seed, 6);
          Solver solver =
              Solver.of(problem)
                  .algorithm(Algorithms.all().get((int) seed % count).name())
                  .delay("uniform:5ms")
                  .rounds(40)
                  .seed(seed);
          VirtualCluster cluster = new VirtualCluster(3, seed);
          Result result = cluster.await(cluster.run(solver.plan()));

          assertThat(result.ending().error()).isEmpty();
          Guarantees.assertTrueCost(result);
          Guarantees.assertProofsHold(result, BruteForce.optimum(problem));
          assertThat(BruteForce.isKOpt(problem, result.values(), result.plan().guarantee().k()))
              .isTrue();
        });
  }
}
