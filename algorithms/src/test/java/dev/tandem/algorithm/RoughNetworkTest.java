package dev.tandem.algorithm;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.delay.Bandwidth;
import dev.tandem.delay.Delay;
import dev.tandem.delay.LinkConditions;
import dev.tandem.delay.Loss;
import dev.tandem.delay.Network;
import dev.tandem.delay.OnLoss;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.oracle.RoughNetworks;
import dev.tandem.oracle.Simulation;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.run.Result;
import dev.tandem.run.Snapshot;
import dev.tandem.run.Status;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The algorithms under loss, low rates and outages. */
class RoughNetworkTest {
  private static final Problem PROBLEM = new Recipe(Family.UNIFORM, 20).generate(1);
  private static final Set<String> QUICK =
      Set.of("lamdls", "lamdls2", "lamdls2-guided", "mgm", "mgm2");

  static Stream<String> algorithms() {
    return Algorithms.all().stream().map(Algorithm::name);
  }

  private static Network network(String delay, String loss, String onLoss) {
    return Network.of(Delay.parse(delay))
        .with(LinkConditions.NONE.withLoss(Loss.parse(loss)).withOnLoss(OnLoss.parse(onLoss)));
  }

  private static Simulation asynchronous(Problem problem, String algorithm) {
    return Simulation.of(problem).algorithm(algorithm).param("timing", "asynchronous");
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void resendingKeepsEveryGuaranteeAndTheAssignmentOfACleanRun(String name) {
    Algorithm<?> algorithm = Algorithms.named(name);
    Guarantee guarantee = algorithm.guarantee(Parameters.of(algorithm, Map.of()));
    int seeds =
        Integer.getInteger(
            "roughSeeds", QUICK.contains(name) ? 1000 : guarantee.monotone() ? 100 : 15);
    LongAdder lost = new LongAdder();
    forSeeds(
        seeds,
        seed -> {
          Problem problem = RandomProblems.small(seed);
          Network rough = RoughNetworks.of(seed, 1000);
          Guarantees.assertKept(algorithm, Map.of(), rough, seed);
          Result result = Guarantees.simulate(problem, algorithm, Map.of(), rough, seed);
          lost.add(result.end().lost());
          assertThat(result.end().resent()).isEqualTo(result.end().lost());
          if (QUICK.contains(name)) {
            assertThat(result.criticalPath().delay()).isEqualTo(result.reached().time());
          }
          if (RoughNetworks.ignoresArrivalOrder(name)) {
            assertThat(result.values())
                .isEqualTo(
                    Guarantees.simulate(problem, algorithm, Map.of(), Network.of(Delay.NONE), seed)
                        .values());
          }
        });
    assertThat(lost.sum()).isPositive();
  }

  @Test
  void messagesCountsEachOnceWhateverIsResent() {
    Simulation dsa = Simulation.of(PROBLEM).algorithm("dsa").rounds(200);
    Snapshot clean = dsa.delay("constant:5ms").solve().end();
    Snapshot lossy = dsa.network(network("constant:5ms", "20%", "resend")).solve().end();

    assertThat(lossy.messages()).isEqualTo(clean.messages());
    // Its best snapshot can mix rounds, and so depends on the timing. Its last round does not.
    assertThat(lossy.score()).isEqualTo(clean.score());
    assertThat(lossy.bytes()).isEqualTo(clean.bytes());
    assertThat((double) lossy.lost() / (double) (lossy.messages() + lossy.resent()))
        .isCloseTo(0.2, within(0.01));
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void droppingIsRefusedForAnAlgorithmThatWaits(String name) {
    assertThatThrownBy(
            Simulation.of(PROBLEM).algorithm(name).network(network("none", "1%", "drop"))::solve)
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(name + " would deadlock");
  }

  @ParameterizedTest
  @ValueSource(strings = {"dsa", "maxsum"})
  void anAsynchronousAlgorithmReachesItsLimitWhateverIsDropped(String name) {
    List<String> losses = List.of("0%", "10%", "50%,burst=5", "95%", "100%");
    List<String> delays = List.of("none", "uniform:10000", "pareto:1ms,1.5", "poisson:20us");
    forSeeds(
        300,
        seed -> {
          Network network =
              network(delays.get((int) (seed % 4)), losses.get((int) (seed % 5)), "drop");
          Result result =
              asynchronous(RandomProblems.small(seed), name)
                  .network(network)
                  .seed(seed)
                  .fifo(seed % 3 == 0)
                  .rounds(30)
                  .solve();

          assertThat(result.ending().error()).isEmpty();
          assertThat(result.status()).isEqualTo(Status.LIMIT);
          assertThat(result.end().resent()).isZero();
          if (result.end().messages() > 0) {
            assertThat(result.end().rounds()).isEqualTo(30);
          }
          Guarantees.assertTrueCost(result);
        });
  }

  /** Max-sum is exact on a tree, however its messages are timed. */
  @Test
  void asynchronousMaxsumSolvesATreeThoughAThirdIsDropped() {
    forSeeds(
        30,
        seed -> {
          SplittableRandom random = new SplittableRandom(seed);
          ProblemBuilder tree =
              Problem.builder("tree", Objective.MIN).variable("v0", Domain.range(0, 2));
          for (int i = 1; i < 7; i++) {
            tree.variable("v" + i, Domain.range(0, 2))
                .constraint(
                    "c" + i,
                    List.of("v" + i, "v" + random.nextInt(i)),
                    unused -> random.nextInt(1000));
          }
          Problem problem = tree.build();
          Result result =
              asynchronous(problem, "maxsum")
                  .param("split", "1")
                  .network(network("exponential:5ms", "33%", "drop"))
                  .seed(seed)
                  .rounds(400)
                  .solve();

          assertThat(result.costOf(result.end()).value())
              .isEqualByComparingTo(BruteForce.optimum(problem).cost());
        });
  }

  /** At 8 kbit a message of Max-sum takes 170 times the agents' first patience. */
  @Test
  void agentsThatBearLossDoNotFloodASlowLink() {
    Network slow =
        network("none", "5%", "drop")
            .with(LinkConditions.NONE.withBandwidth(Bandwidth.parse("8kbit")));
    Snapshot end = asynchronous(PROBLEM, "maxsum").network(slow).timeout("200s").solve().end();
    long links = 2L * PROBLEM.constraints().size();

    assertThat((double) end.bytes() / (double) (links * 200 * 1000)).isBetween(0.3, 1.05);
  }
}
