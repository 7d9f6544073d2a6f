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
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.SparseTable;
import dev.tandem.problem.Variable;
import dev.tandem.run.Result;
import dev.tandem.run.Snapshot;
import dev.tandem.run.Status;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BeyondTwoOptTest {
  private static Simulation solver(Problem problem, String name, long seed) {
    return Simulation.of(problem).algorithm(name).delay("uniform:1000").seed(seed);
  }

  /** Many of the small problems are infeasible, on which anneal tries fifteen times as long. */
  private static Map<String, String> quick(String name) {
    return name.equals("anneal") ? Map.of("effort", "0.2") : Map.of();
  }

  private static void assertNeverRises(Result result) {
    assertThat(result.curve())
        .extracting(Snapshot::score)
        .isSortedAccordingTo(Comparator.reverseOrder());
  }

  @ParameterizedTest
  @CsvSource({"lamdls2-guided, 1500", "anneal, 100", "maxsum, 400"})
  void keepsItsGuarantee(String name, int seeds) {
    Algorithm<?> algorithm = Algorithms.named(name);
    forSeeds(seeds, seed -> Guarantees.assertKept(algorithm, quick(name), seed));
  }

  @ParameterizedTest
  @CsvSource({"lamdls2-guided, 100", "anneal, 12", "maxsum, 60"})
  void oneSeedGivesOneAssignmentUnderEveryDelay(String name, int seeds) {
    Algorithm<?> algorithm = Algorithms.named(name);
    forSeeds(seeds, seed -> Guarantees.assertDelaysChangeNothing(algorithm, quick(name), seed));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamdls2-guided", "anneal", "maxsum"})
  void stoppedAtAnyRoundItReturnsTheSameUnderEveryDelayAndNoWorseForMoreRounds(String name) {
    forSeeds(
        4,
        seed -> {
          Problem problem = RandomProblems.of(seed, 12);
          long before = Long.MAX_VALUE;
          for (int rounds = 1; rounds <= 11; rounds++) {
            Result result = solver(problem, name, seed).rounds(rounds).solve();
            Result other = solver(problem, name, seed).rounds(rounds).delay("poisson:9").solve();
            assertThat(result.ending().error()).isEmpty();
            assertThat(result.end().rounds()).isLessThanOrEqualTo(rounds);
            assertThat(result.values()).isEqualTo(other.values());
            assertThat(result.reached().score()).isLessThanOrEqualTo(before);
            assertNeverRises(result);
            before = result.reached().score();
          }
        });
  }

  @Test
  void annealFindsTheOptimumOfSmallProblems() {
    forSeeds(
        40,
        seed -> {
          Problem problem = RandomProblems.of(seed, 6);
          Result result = solver(problem, "anneal", seed).solve();
          assertThat(BruteForce.isKOpt(problem, result.values(), 6)).isTrue();
          assertNeverRises(result);
        });
  }

  /** Links within an owner take no virtual time, so its rounds must not go on at one instant. */
  @ParameterizedTest
  @ValueSource(strings = {"lamdls2-guided", "anneal"})
  void aComponentWithOneOwnerDoesNotStarveTheRest(String name) {
    ProblemBuilder builder = Problem.builder("apart", Objective.MIN);
    for (int id = 0; id < 4; id++) {
      String owner = "a" + Math.max(1, id);
      builder.variable(new Variable("v" + id, Domain.range(0, 1), owner, OptionalInt.of(0)));
    }
    DenseTable table = new DenseTable(new int[] {2, 2}, 0, new long[] {1, 2, 2, 0});
    builder.constraint(new Constraint("within", new int[] {0, 1}, table));
    builder.constraint(new Constraint("between", new int[] {2, 3}, table));
    Result result = solver(builder.build(), name, 1).delay("constant:1ms").rounds(5000).solve();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.end().rounds()).isLessThan(1000);
  }

  /** As after a recovery. */
  @ParameterizedTest
  @ValueSource(strings = {"anneal", "maxsum"})
  void aGoodStartIsNeverGivenUp(String name) {
    Problem problem = new Recipe(Family.SCALE_FREE, 20).generate(1);
    Result good = solver(problem, "anneal", 1).solve();
    assertThat(good.cost().value())
        .isLessThan(solver(problem, "lamdls2-guided", 1).solve().cost().value());
    ProblemBuilder again = Problem.builder("again", Objective.MIN);
    for (int id = 0; id < 20; id++) {
      Variable old = problem.variables().get(id);
      again.variable(
          new Variable(old.name(), old.domain(), old.owner(), OptionalInt.of(good.values()[id])));
    }
    problem.constraints().forEach(again::constraint);
    Result result = solver(again.build(), name, 2).rounds(20).solve();
    assertThat(result.curve().get(0).score()).isEqualTo(good.reached().score());
    assertNeverRises(result);
  }

  /** Max-sum is exact on a tree of function nodes, and damping only slows it. */
  @ParameterizedTest
  @ValueSource(strings = {"0", "0.9"})
  void unsplitMaxsumIsExactOnATree(String damping) {
    forSeeds(
        20,
        seed -> {
          SplittableRandom random = new SplittableRandom(seed);
          ProblemBuilder tree = Problem.builder("tree", Objective.MAX);
          IntStream.range(0, 7).forEach(id -> tree.variable("v" + id, Domain.range(0, 2)));
          for (int[] scope : new int[][] {{3, 0, 5}, {1, 3}, {5, 6}, {4, 6, 2}, {3, 1}, {2}}) {
            int[] sizes = new int[scope.length];
            Arrays.fill(sizes, 3);
            long[] costs = random.longs((long) Math.pow(3, scope.length), -50, 50).toArray();
            tree.constraint(
                new Constraint(Arrays.toString(scope), scope, new DenseTable(sizes, 0, costs)));
          }
          Problem problem = tree.build();
          Simulation solver = solver(problem, "maxsum", seed).param("split", "1").rounds(200);
          int[] values = solver.param("damping", damping).solve().values();
          assertThat(BruteForce.isKOpt(problem, values, 7)).isTrue();
        });
  }

  /** A function of 10<sup>30</sup> tuples forbids what each variable likes best, all at once. */
  @ParameterizedTest
  @ValueSource(strings = {"lamdls2-guided", "anneal", "maxsum"})
  void aHugeFunctionIsNeverExpanded(String name) {
    int arity = 15;
    ProblemBuilder builder = Problem.builder("huge", Objective.MIN);
    int[] sizes = new int[arity];
    Arrays.fill(sizes, 100);
    for (int id = 0; id < arity; id++) {
      builder.variable("v" + id, Domain.range(0, 99));
      long[] costs = IntStream.range(0, 100).asLongStream().map(x -> x * x).toArray();
      builder.constraint(
          new Constraint("own" + id, new int[] {id}, new DenseTable(new int[] {100}, 0, costs)));
    }
    builder.constraint(
        new Constraint(
            "not all zero",
            IntStream.range(0, arity).toArray(),
            new SparseTable(sizes, 0, new int[arity], new long[] {Long.MAX_VALUE}, 0)));
    Result result = solver(builder.build(), name, 1).rounds(100).solve();
    assertThat(result.status()).isNotEqualTo(Status.FAILED);
    assertThat(result.cost().violations()).isZero();
    assertThat(result.cost().value().intValue()).isBetween(1, name.equals("maxsum") ? arity : 1);
  }
}
