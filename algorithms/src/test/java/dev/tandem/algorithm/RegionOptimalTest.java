package dev.tandem.algorithm;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.oracle.Simulation;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.SparseTable;
import dev.tandem.problem.Variable;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegionOptimalTest {
  private static Map<String, String> anyRegion(long seed) {
    int k = 1 + (int) (seed % 5);
    return Map.of("k", "" + k, "t", seed % 2 == 0 ? "auto" : "" + (k / 2 + 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamdls-ropt", "roda", "dalo"})
  void isMonotoneAndEndsThreeOpt(String name) {
    Algorithm<?> algorithm = Algorithms.named(name);
    forSeeds(200, seed -> Guarantees.assertKept(algorithm, Map.of(), seed));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamdls-ropt", "roda", "dalo"})
  void keepsItsGuaranteeForOtherSizesAndDistances(String name) {
    Algorithm<?> algorithm = Algorithms.named(name);
    forSeeds(100, seed -> Guarantees.assertKept(algorithm, anyRegion(seed), seed));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamdls-ropt", "roda"})
  void oneSeedGivesOneAssignmentUnderEveryDelay(String name) {
    Algorithm<?> algorithm = Algorithms.named(name);
    forSeeds(40, seed -> Guarantees.assertDelaysChangeNothing(algorithm, anyRegion(seed), seed));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamdls-ropt", "roda", "dalo"})
  void promisesNoConvergenceWhenSomeGroupsHaveNoMediator(String name) {
    Algorithm<?> algorithm = Algorithms.named(name);
    Map<String, String> narrow = Map.of("k", "4", "t", "1");
    assertThat(algorithm.guarantee(Parameters.of(algorithm, narrow)))
        .isEqualTo(new Guarantee(true, 0));
    forSeeds(20, seed -> Guarantees.assertKept(algorithm, narrow, seed));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamdls-ropt", "roda", "dalo"})
  void stopsCleanlyAtAnyRoundLimit(String name) {
    forSeeds(
        40,
        seed -> {
          int limit = 1 + (int) (seed % 4);
          Result result =
              Simulation.of(RandomProblems.of(seed, 14))
                  .algorithm(name)
                  .network(Guarantees.network(seed))
                  .seed(seed)
                  .rounds(limit)
                  .solve();
          assertThat(result.status()).isIn(Status.LIMIT, Status.CONVERGED);
          assertThat(result.end().rounds()).isLessThanOrEqualTo(limit);
          Guarantees.assertTrueCost(result);
        });
  }

  /** Large enough that a search takes several slices, with messages arriving between them. */
  @ParameterizedTest
  @ValueSource(strings = {"lamdls-ropt", "roda", "dalo"})
  void longSearchesEndOnACheckedAssignment(String name) {
    Problem problem =
        new Recipe(
                Family.UNIFORM,
                16,
                OptionalDouble.of(0.6),
                OptionalDouble.empty(),
                OptionalInt.of(4))
            .generate(1);
    Result result =
        Simulation.of(problem)
            .algorithm(name)
            .param("k", "5")
            .delay("uniform:10ms")
            .seed(1)
            .solve();
    assertThat(result.optimality()).isEqualTo("5-opt");
    assertThat(BruteForce.isKOpt(problem, result.values(), 3)).isTrue();
  }

  @Test
  void threeOptIsCheaperThanTwoOptOnAverage() {
    long saved = 0;
    for (long seed = 0; seed < 60; seed++) {
      Simulation solver = Simulation.of(new Recipe(Family.UNIFORM, 15).generate(seed)).seed(seed);
      saved += solver.algorithm("lamdls2").solve().reached().score();
      saved -= solver.algorithm("lamdls-ropt").solve().reached().score();
    }
    assertThat(saved).isPositive();
  }

  /** A triangle in a constraint of 10^24 tuples, in which only the three together can gain. */
  @ParameterizedTest
  @ValueSource(strings = {"lamdls-ropt", "roda", "dalo"})
  void neverExpandsASparseConstraint(String name) {
    int arity = 24;
    ProblemBuilder builder = Problem.builder("wide", Objective.MIN);
    int[] scope = new int[arity];
    int[] sizes = new int[arity];
    for (int i = 0; i <= arity; i++) {
      builder.variable(new Variable("v" + i, Domain.range(0, 9), "a" + i, OptionalInt.of(0)));
    }
    Arrays.setAll(scope, i -> i);
    Arrays.fill(sizes, 10);
    int[] tuples = new int[2 * arity];
    tuples[arity] = 7;
    tuples[arity + 1] = 7;
    builder.constraint(
        new Constraint(
            "wide",
            scope,
            new SparseTable(sizes, 0, tuples, new long[] {5, 0}, CostFunction.FORBIDDEN)));
    CostFunction same =
        new SparseTable(new int[] {10, 10}, 0, new int[] {0, 0, 7, 7}, new long[2], 50);
    builder.constraint(new Constraint("left", new int[] {0, arity}, same));
    builder.constraint(new Constraint("right", new int[] {1, arity}, same));
    Result result =
        Simulation.of(builder.build()).algorithm(name).delay("uniform:10ms").seed(1).solve();

    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.cost().value()).isZero();
    assertThat(result.cost().violations()).isZero();
  }
}
