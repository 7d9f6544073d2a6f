package dev.tandem.algorithm;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.oracle.Simulation;
import dev.tandem.oracle.Watched;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.Variable;
import dev.tandem.run.Accounting;
import dev.tandem.run.CriticalPath;
import dev.tandem.run.Result;
import dev.tandem.run.Snapshot;
import dev.tandem.run.Status;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the algorithms put on the clock, worked out by hand for LAMDLS-2 on two agents. */
class SimulatedRunsTest {
  private static Simulation pair(String firstOwner, String secondOwner) {
    Domain three = Domain.range(0, 2);
    long[] costs = {5, 9, 9, 9, 9, 9, 9, 9, 1};
    return Simulation.of(
            Problem.builder("pair", Objective.MIN)
                .variable(new Variable("x", three, firstOwner, OptionalInt.of(0)))
                .variable(new Variable("y", three, secondOwner, OptionalInt.of(0)))
                .constraint(
                    new Constraint(
                        "c", new int[] {0, 1}, new DenseTable(new int[] {3, 3}, 0, costs)))
                .build())
        .seed(1);
  }

  /**
   * Values, x's colour, y's colour after 3 look-ups, the offer, and then 9 look-ups for the pair.
   */
  @Test
  void countsLogicOperationsByFormula() {
    Snapshot reached = pair("a", "b").delay("constant:100").solve().reached();

    assertThat(reached.time()).isEqualTo(4 * 100 + 3 + 9);
    assertThat(reached.messages()).isEqualTo(5);
    // x waits 100 and then 203; y waits 100, 100 and 200.
    assertThat(reached.idle()).isEqualTo(303 + 400);
    assertThat(reached.rounds()).isOne();
  }

  @Test
  void computationIsFreeOnAClockWithUnits() {
    assertThat(pair("a", "b").delay("constant:5ms").solve().reached().time()).isEqualTo(20_000_000);
  }

  @Test
  void variablesOfOneOwnerTalkWithoutDelayOrCount() {
    Result result = pair("a", "a").delay("constant:100").solve();

    assertThat(result.reached().time()).isEqualTo(3 + 9);
    assertThat(result.reached().messages()).isZero();
    assertThat(result.cost().value()).isEqualByComparingTo("1");
  }

  @Test
  void aMoveAfterTheLimitDoesNotCount() {
    Result early = pair("a", "b").delay("constant:100").timeout("411").solve();

    assertThat(early.status()).isEqualTo(Status.LIMIT);
    assertThat(early.optimality()).isEqualTo("1-opt");
    assertThat(pair("a", "b").delay("constant:100").timeout("412").solve().status())
        .isEqualTo(Status.CONVERGED);
  }

  static Stream<String> algorithms() {
    return Algorithms.all().stream().map(Algorithm::name);
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void aComponentWithNoDelayDoesNotStarveTheOthers(String algorithm) {
    ProblemBuilder builder = Problem.builder("two pairs", Objective.MIN);
    for (String name : List.of("a", "b", "c", "d")) {
      builder.variable(name, Domain.range(0, 1)).initial(name, 1);
    }
    builder.owner("b", "a");
    builder.constraint("ab", List.of("a", "b"), v -> v.number("a") + v.number("b"));
    builder.constraint("cd", List.of("c", "d"), v -> v.number("c") + v.number("d"));
    Simulation solver = Simulation.of(builder.build()).algorithm(algorithm).seed(1);

    Result result = solver.delay("constant:5ms").timeout("5s").solve();

    assertThat(result.cost().value()).isEqualByComparingTo("0");
  }

  /** An agent often has all of the next round's messages already, which is not going round idly. */
  @Test
  void aLongRunTakesNoMoreThanTheLongestDelayForEachRound() {
    Result result = pair("a", "b").algorithm("dsa").delay("uniform:5ms").rounds(50_000).solve();

    assertThat(result.status()).isEqualTo(Status.LIMIT);
    assertThat(result.end().time()).isBetween(50_000 * 2_000_000L, 50_000 * 5_000_000L);
  }

  @Test
  void manyRoundsWithNoDelayDoNotOverflowTheClock() {
    Result result = pair("a", "a").algorithm("dsa").delay("uniform:5ms").rounds(200_000).solve();

    assertThat(result.status()).isEqualTo(Status.LIMIT);
    assertThat(result.end().rounds()).isEqualTo(200_000);
  }

  /** Each of the four messages in a row costs its receiver 3 more. */
  @Test
  void theAuthorsAlsoChargeForEachMessageReceived() {
    Simulation solver = pair("a", "b").accounting(Accounting.AUTHORS);

    Result result = solver.delay("constant:100").solve();

    assertThat(result.criticalPath()).isEqualTo(new CriticalPath(4, 400, 0, 4 * 3 + 3 + 9));
    assertThat(result.values()).containsExactly(2, 2);
  }

  @Test
  void aSeedRepeatsTheWholeCurve() {
    Simulation solver = Simulation.of(RandomProblems.of(3, 30)).delay("poisson:20").seed(9);

    assertThat(solver.solve().curve()).hasSizeGreaterThan(5).isEqualTo(solver.solve().curve());
  }

  @Test
  void theCriticalPathIsTheFourHopsAndTheLookUps() {
    assertThat(pair("a", "b").delay("constant:100").solve().criticalPath())
        .isEqualTo(new CriticalPath(4, 400, 0, 3 + 9));
    assertThat(pair("a", "a").delay("constant:100").solve().criticalPath())
        .isEqualTo(new CriticalPath(0, 0, 0, 3 + 9));
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void everyHopOfACriticalPathTakesOneDelayAndNothingIsLate(String algorithm) {
    forSeeds(
        6,
        seed -> {
          Result result =
              Simulation.of(RandomProblems.of(seed, 8))
                  .algorithm(algorithm)
                  .delay("constant:7ms")
                  .rounds(12)
                  .seed(seed)
                  .solve();
          CriticalPath path = result.criticalPath();

          assertThat(path.time()).isEqualTo(result.reached().time());
          assertThat(path.delay()).isEqualTo(path.hops() * 7_000_000);
          assertThat(path.lateness()).isZero();
          // With computation free, only an algorithm's own timers add to the delays.
          assertThat(algorithm.equals("dalo") ? 0 : path.computation()).isZero();
        });
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void aPairThatIsSoonDoneAddsOnlyItsOwnFewMessages(String algorithm) {
    Problem problem = new Recipe(Family.UNIFORM, 16).generate(1);
    Snapshot alone =
        Simulation.of(problem)
            .algorithm(algorithm)
            .delay("uniform:10ms")
            .rounds(60)
            .seed(1)
            .solve()
            .reached();
    Snapshot beside =
        Simulation.of(RandomProblems.withAPairApart(problem))
            .algorithm(algorithm)
            .delay("uniform:10ms")
            .rounds(60)
            .seed(1)
            .solve()
            .reached();

    assertThat(beside.time()).isEqualTo(alone.time());
    assertThat(beside.rounds()).isEqualTo(alone.rounds());
    assertThat(beside.messages() - alone.messages())
        .isBetween(0L, Math.max(20, alone.messages() / 100));
    assertThat(beside.idle()).isCloseTo(alone.idle(), withinPercentage(3));
  }

  /** Otherwise its messages would stay in the load from which the others' delays are drawn. */
  @ParameterizedTest
  @ValueSource(strings = {"lamdls2", "mgm2", "lamdls2-guided", "roda"})
  void aPairThatIsDoneFallsSilent(String algorithm) {
    Problem problem = RandomProblems.withAPairApart(new Recipe(Family.UNIFORM, 16).generate(1));
    long[] sent = new long[1];
    Algorithm<?> counted =
        new Watched<>(Algorithms.named(algorithm)).onSend(from -> sent[0] += from >= 16 ? 1 : 0);

    Result result = Simulation.of(problem).algorithm(counted).delay("poisson:1ms").seed(1).solve();

    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(sent[0]).isBetween(2L, 30L);
  }

  /** Each of these would search for days. */
  @ParameterizedTest
  @ValueSource(strings = {"lamdls-ropt", "roda", "dalo", "lamdls2", "mgm2"})
  void aRealTimeoutEndsALongComputation(String algorithm) {
    Result result =
        Simulation.of(RandomProblems.needle()).algorithm(algorithm).timeout("200ms").solve();

    assertThat(result.status()).isEqualTo(Status.LIMIT);
    assertThat(result.warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("too large for " + algorithm),
            last -> assertThat(last).contains("no time to check"));
  }
}
