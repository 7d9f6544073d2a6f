package dev.tandem.algorithm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomFormulas;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.oracle.Simulation;
import dev.tandem.oracle.Watched;
import dev.tandem.problem.Cost;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.run.MethodUse;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutoTest {
  private static final Algorithm<?> AUTO = Algorithms.named("auto");

  private static Simulation searching(Problem problem, long seed) {
    return Simulation.of(problem).algorithm("auto").param("exact", "no").seed(seed);
  }

  private static String methods(Result result) {
    return result.methods().toString();
  }

  @Test
  void whatFitsIsSolvedExactly() {
    Guarantees.forSeeds(
        600,
        seed -> {
          Problem problem =
              seed % 2 == 0
                  ? RandomProblems.of(seed, 1 + (int) (seed / 2 % 7))
                  : RandomFormulas.problem(seed);
          Result result =
              Guarantees.simulate(
                  problem, new Watched<>(AUTO), Map.of(), Guarantees.network(seed), seed);
          assertThat(result.optimality()).isEqualTo("optimal");
          assertThat(result.status()).isEqualTo(Status.CONVERGED);
          Guarantees.assertProofsHold(result, BruteForce.optimum(problem));
        });
  }

  @Test
  void noBoundOfTheSearchPassesTheOptimumWhichItNearlyAlwaysFinds() {
    Map<String, Integer> seen = new HashMap<>();
    Guarantees.forSeeds(
        600,
        seed -> {
          Problem problem =
              seed % 3 == 0 ? RandomProblems.of(seed, 6) : RandomFormulas.problem(seed);
          BruteForce.Total optimum = BruteForce.optimum(problem);
          Result result =
              searching(problem, seed)
                  .network(Guarantees.network(seed))
                  .param("effort", "0.03")
                  .solve();
          assertThat(result.ending().error()).isEmpty();
          assertThat(result.status()).isEqualTo(Status.CONVERGED);
          assertThat(BruteForce.isKOpt(problem, result.values(), 2)).isTrue();
          Guarantees.assertTrueCost(result);
          Guarantees.assertProofsHold(result, optimum);
          seen.merge(
              optimum.isBelow(BruteForce.total(problem, result.values())) ? "missed" : "found",
              1,
              Integer::sum);
          seen.merge(
              result.leastViolations() > 0 ? "infeasible" : result.optimality(), 1, Integer::sum);
          Stream.of("arc consistency", "merged", "graded sums", "restarts")
              .filter(methods(result)::contains)
              .forEach(method -> seen.merge(method, 1, Integer::sum));
        });
    assertThat(seen.get("found")).as(seen.toString()).isGreaterThan(592);
    assertThat(
            List.of(
                "infeasible",
                "optimal",
                "2-opt",
                "arc consistency",
                "merged",
                "graded sums",
                "restarts"))
        .allSatisfy(kind -> assertThat(seen.get(kind)).as(kind).isGreaterThan(15));
  }

  @Test
  void delaysChangeNothingUnderARoundLimit() {
    Guarantees.forSeeds(
        40,
        seed -> {
          Problem problem =
              seed % 2 == 0 ? RandomProblems.of(seed, 14) : RandomFormulas.problem(seed);
          int[] undelayed = searching(problem, seed).rounds(14).solve().values();
          for (int delay = 1; delay < 7; delay++) {
            assertThat(
                    searching(problem, seed)
                        .rounds(14)
                        .network(Guarantees.network(delay))
                        .solve()
                        .values())
                .isEqualTo(undelayed);
          }
        });
  }

  @Test
  void anyRoundLimitLeavesAnAnswerThatIsNoWorseThanTheStart() {
    Guarantees.forSeeds(
        120,
        seed -> {
          Result result =
              Simulation.of(RandomProblems.of(seed, 12))
                  .algorithm("auto")
                  .param("exact", seed % 2 == 0 ? "yes" : "no")
                  .seed(seed)
                  .network(Guarantees.network(seed))
                  .rounds(1 + (int) (seed / 2 % 15))
                  .solve();
          assertThat(result.ending().error()).isEmpty();
          assertThat(result.end().score()).isEqualTo(result.reached().score());
        });
  }

  @Test
  void aTimeoutIsUsedUpAndLeavesTimeToFinish() {
    Problem problem =
        new Recipe(
                Family.UNIFORM,
                30,
                OptionalDouble.of(0.5),
                OptionalDouble.empty(),
                OptionalInt.of(4))
            .generate(1);
    Result result =
        Simulation.of(problem).algorithm("auto").delay("constant:1ms").timeout("5s").solve();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.end().time()).isBetween(4_500_000_000L, 5_000_000_000L);
    assertThat(result.bound()).isPresent();
  }

  @Test
  void randomTablesAreNotTakenForTies() {
    Guarantees.forSeeds(
        30,
        seed -> {
          Recipe recipe =
              new Recipe(
                  Family.UNIFORM,
                  30,
                  OptionalDouble.of(0.5),
                  OptionalDouble.empty(),
                  OptionalInt.of(3 + (int) (seed % 3)));
          Result result = searching(recipe.generate(seed), seed).rounds(4).solve();
          assertThat(result.methods().toString()).contains("annealing").doesNotContain("merged");
        });
  }

  @Test
  void withNoLimitLongDelaysDoNotKeepItGoing() {
    Result result =
        searching(RandomProblems.withAPairApart(triangles(6)), 1).delay("constant:100ms").solve();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.end().time()).isLessThan(70_000_000_000L);
  }

  /** Two colours on a row of triangles, where no bound from neighbours can see the clashes. */
  private static Problem triangles(int count) {
    ProblemBuilder builder = Problem.builder("triangles", Objective.MIN);
    IntStream.range(0, count + 2).forEach(v -> builder.variable("v" + v, Domain.range(0, 1)));
    for (int v = 0; v < count + 2; v++) {
      for (int w = v + 1; w < Math.min(count + 2, v + 3); w++) {
        List<String> ends = List.of("v" + v, "v" + w);
        builder.constraint("clash", ends, values -> values.same(ends.get(0), ends.get(1)) ? 1 : 0);
      }
    }
    return builder.build();
  }

  @Test
  void theBoundProvesATreeOptimal() {
    SplittableRandom random = new SplittableRandom(3);
    ProblemBuilder builder = Problem.builder("tree", Objective.MAX);
    IntStream.range(0, 12).forEach(v -> builder.variable("v" + v, Domain.range(0, 4)));
    IntStream.range(1, 12)
        .forEach(
            v ->
                builder.constraint(
                    "link",
                    List.of("v" + v, "v" + random.nextInt(v)),
                    values -> random.nextInt(100)));
    Result searched = searching(builder.build(), 1).solve();
    assertThat(searched.optimality()).isEqualTo("optimal");
    assertThat(searched.cost())
        .isEqualTo(Simulation.of(builder.build()).algorithm("dpop").solve().cost());
  }

  /** Only 1 in 500 assignments keeps to the table, and a single move seldom reaches one. */
  @ParameterizedTest
  @ValueSource(doubles = {Double.NEGATIVE_INFINITY, -1e6})
  void aCountInATableIsGradedWhetherItIsHardOrHeavilyCharged(double penalty) {
    ProblemBuilder builder = Problem.builder("pick two", Objective.MAX);
    List<String> items = IntStream.range(0, 16).mapToObj(i -> "x" + i).toList();
    for (String item : items) {
      builder.variable(item, Domain.range(0, 1));
      builder.constraint(item, List.of(item), v -> (1 + items.indexOf(item)) * v.number(item));
    }
    builder.constraint(
        "two", items, v -> items.stream().mapToDouble(v::number).sum() == 2 ? 0 : penalty);
    assertThat(searching(builder.build(), 1).rounds(30).solve().cost())
        .isEqualTo(new Cost(BigDecimal.valueOf(31), 0));
  }

  @Test
  void eachComponentGetsItsOwnMethod() {
    Problem dense =
        new Recipe(
                Family.UNIFORM,
                20,
                OptionalDouble.of(0.9),
                OptionalDouble.empty(),
                OptionalInt.of(5))
            .generate(1);
    Result result =
        Simulation.of(RandomProblems.withAPairApart(dense)).algorithm("auto").rounds(20).solve();
    assertThat(result.methods()).extracting(MethodUse::variables).containsExactly(20, 2);
    assertThat(result.methods().get(0).method()).contains("annealing");
  }
}
