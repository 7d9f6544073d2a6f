package dev.tandem.algorithm;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.oracle.Simulation;
import dev.tandem.oracle.Watched;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.run.Result;
import dev.tandem.run.Snapshot;
import dev.tandem.run.Status;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OneOptTest {
  private static final Algorithm<?> DSA = Algorithms.named("dsa");

  @Test
  void lamdlsIsMonotoneAndEndsOneOpt() {
    Algorithm<?> lamdls = Algorithms.named("lamdls");
    forSeeds(
        1000,
        seed ->
            Guarantees.assertKept(
                lamdls, Map.of("first-order", seed % 2 == 0 ? "index" : "seeded"), seed));
  }

  @Test
  void mgmIsMonotoneAndEndsOneOpt() {
    Algorithm<?> mgm = Algorithms.named("mgm");
    forSeeds(1000, seed -> Guarantees.assertKept(mgm, Map.of(), seed));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamdls", "mgm"})
  void oneSeedGivesOneAssignmentUnderEveryDelay(String name) {
    Algorithm<?> algorithm = Algorithms.named(name);
    forSeeds(100, seed -> Guarantees.assertDelaysChangeNothing(algorithm, Map.of(), seed));
  }

  @ParameterizedTest
  @ValueSource(strings = {"synchronous", "asynchronous"})
  void dsaStopsAtTheRoundLimitWithItsBestSnapshot(String timing) {
    forSeeds(
        300,
        seed -> {
          Map<String, String> given =
              Map.of(
                  "timing",
                  timing,
                  "variant",
                  "" + "ABC".charAt((int) (seed % 3)),
                  "p",
                  seed % 4 == 0 ? "1" : "0.7");
          Guarantees.assertKept(DSA, given, seed);
          Result result = simulate(RandomProblems.small(seed), DSA, given, seed);
          assertThat(result.end().rounds()).isLessThanOrEqualTo(30);
          assertThat(result.reached().score())
              .isEqualTo(result.curve().stream().mapToLong(Snapshot::score).min().orElseThrow());
        });
  }

  /** An agent that kept an overtaken value, or stopped tossing its coin, would rest elsewhere. */
  @ParameterizedTest
  @ValueSource(strings = {"synchronous", "asynchronous"})
  void dsaAComesToRestOnAOneOptAssignment(String timing) {
    forSeeds(
        200,
        seed -> {
          Problem problem = RandomProblems.small(seed);
          Watched<?> watched = new Watched<>(DSA);
          int[] last =
              simulate(problem, watched, Map.of("timing", timing, "variant", "A", "p", "0.5"), seed)
                  .plan()
                  .start();
          watched.moves.forEach(move -> last[move.agents().get(0)] = move.values().get(0));
          assertThat(BruteForce.isKOpt(problem, last, 1)).isTrue();
        });
  }

  /** Every assignment costs the same; only the second problem has a constraint to mend. */
  @ParameterizedTest
  @CsvSource({"A,0,false", "A,1,false", "B,0,false", "B,1,true", "C,0,true", "C,1,true"})
  void variantsDifferInMovesWithNoGain(String variant, long clash, boolean moves) {
    int[] sizes = {2, 2};
    Problem problem =
        Problem.builder("flat", Objective.MIN)
            .variable("x", Domain.range(0, 1))
            .variable("y", Domain.range(0, 1))
            .constraint(
                new Constraint(
                    "same",
                    new int[] {0, 1},
                    new DenseTable(sizes, 0, new long[] {0, clash, clash, 0})))
            .constraint(
                new Constraint(
                    "other",
                    new int[] {0, 1},
                    new DenseTable(sizes, 0, new long[] {clash, 0, 0, clash})))
            .build();
    Watched<?> watched = new Watched<>(DSA);
    simulate(problem, watched, Map.of("variant", variant), 1);
    assertThat(!watched.moves.isEmpty()).isEqualTo(moves);
  }

  @ParameterizedTest
  @CsvSource({"uniform:10ms,300ms", "uniform:1000,30000"})
  void asynchronousDsaRunsToItsTimeoutWithBoundedTraffic(String delay, String timeout) {
    Problem problem = new Recipe(Family.UNIFORM, 20).generate(1);
    Result result =
        Simulation.of(problem)
            .algorithm("dsa")
            .param("timing", "asynchronous")
            .param("variant", "C")
            .param("p", "1")
            .delay(delay)
            .timeout(timeout)
            .seed(1)
            .solve();
    assertThat(result.status()).isEqualTo(Status.LIMIT);
    assertThat(result.end().time()).isEqualTo(result.plan().tickLimit());
    assertThat(result.end().messages())
        .isLessThanOrEqualTo(9L * 2 * problem.constraints().size() * result.end().rounds());
  }

  private static Result simulate(
      Problem problem, Algorithm<?> algorithm, Map<String, String> given, long seed) {
    return Guarantees.simulate(problem, algorithm, given, Guarantees.network(seed), seed);
  }
}
