package dev.tandem.algorithm.auto;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.expression.Conditions;
import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomDeclared;
import dev.tandem.oracle.Simulation;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Declared;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Tabulation;
import dev.tandem.run.Result;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeclaredConditionsTest {
  private static double penalties(Conditions conditions, int[] tuple) {
    double total = 0;
    for (Conditions.Sum sum : conditions.sums()) {
      long load =
          IntStream.range(0, sum.positions().length)
              .mapToLong(i -> sum.terms()[i][tuple[sum.positions()[i]]])
              .sum();
      total += load < sum.least() || load > sum.most() ? sum.penalty() : 0;
    }
    for (Conditions.Distinct distinct : conditions.distincts()) {
      long keys =
          IntStream.range(0, tuple.length)
              .mapToLong(i -> distinct.keys()[i][tuple[distinct.positions()[i]]])
              .distinct()
              .count();
      total += keys < tuple.length ? distinct.penalty() : 0;
    }
    return total;
  }

  @Test
  void conditionsCostWhatTheirConstraintCosts() {
    AtomicInteger allowed = new AtomicInteger();
    forSeeds(
        300,
        seed -> {
          SplittableRandom random = new SplittableRandom(seed);
          Objective objective = seed % 2 == 0 ? Objective.MIN : Objective.MAX;
          int[] sizes = random.ints(5, 10, 12).toArray();
          if (RandomDeclared.function(random, sizes, objective) instanceof Declared function) {
            Conditions conditions = DeclaredConditions.of(function, objective);
            for (int trial = 0; trial < 40; trial++) {
              int[] tuple = Arrays.stream(sizes).map(random::nextInt).toArray();
              long cost = function.cost(tuple);
              double expected =
                  cost == CostFunction.FORBIDDEN
                      ? Double.POSITIVE_INFINITY
                      : (objective == Objective.MIN ? cost : -cost)
                          / Tabulation.powerOfTen(function.scale());
              if (conditions.whole()) {
                assertThat(penalties(conditions, tuple)).isEqualTo(expected);
                allowed.addAndGet(expected == 0 ? 1 : 0);
              } else {
                assertThat(penalties(conditions, tuple)).isLessThanOrEqualTo(expected);
              }
            }
          }
        });
    assertThat(allowed).hasValueGreaterThan(500);
  }

  @Test
  void autoProvesNothingFalse() {
    forSeeds(
        24,
        seed -> {
          Problem problem = RandomDeclared.problem(seed, seed % 4 == 3 ? 13 : 7);
          Result result =
              Simulation.of(problem)
                  .algorithm("auto")
                  .param("exact", seed % 2 == 0 ? "yes" : "no")
                  .network(Guarantees.network(seed))
                  .seed(seed)
                  .rounds(8)
                  .solve();

          assertThat(result.ending().error()).isEmpty();
          Guarantees.assertTrueCost(result);
          Guarantees.assertProofsHold(result, BruteForce.optimum(problem));
        });
  }
}
