package dev.tandem.local;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.oracle.RandomDeclared;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.SparseTable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Totals that are kept as values change, against plain recomputation. */
class RunningCostTest {
  @Test
  void everyKindFollowsItsFunction() {
    Set<String> outcomes = new HashSet<>();
    forSeeds(
        1500,
        seed -> {
          SplittableRandom random = new SplittableRandom(seed);
          boolean clause = seed % 20 == 0;
          int[] sizes =
              random
                  .ints(clause ? 9 : random.nextInt(1, 9), clause ? 1 : 2, clause ? 3 : 4)
                  .toArray();
          CostFunction function =
              clause
                  ? new SparseTable(
                      sizes, 0, draw(random, sizes), new long[] {CostFunction.FORBIDDEN}, 3)
                  : RandomDeclared.function(random, sizes, Objective.MIN);
          int[] tuple = draw(random, sizes);
          RunningCost running = RunningCost.of(function, tuple.clone());
          for (int step = 0; step < 100; step++) {
            long cost = function.cost(tuple);
            assertThat(running.cost()).isEqualTo(cost);
            outcomes.add(running.getClass().getName() + (cost == CostFunction.FORBIDDEN));
            int position = random.nextInt(sizes.length);
            tuple[position] = random.nextInt(sizes[position]);
            running.set(position, tuple[position]);
          }
        });
    assertThat(outcomes).as("a table, and five kinds both kept and broken").hasSize(11);
  }

  private static int[] draw(SplittableRandom random, int[] sizes) {
    return Arrays.stream(sizes).map(random::nextInt).toArray();
  }

  @Test
  void jointMovesChangeTheScoreAsARecomputationDoes() {
    forSeeds(
        150,
        seed -> {
          SplittableRandom random = new SplittableRandom(seed);
          Problem problem = RandomDeclared.problem(seed, 13);
          int[] sizes = problem.variables().stream().mapToInt(v -> v.domain().size()).toArray();
          int[] values = draw(random, sizes);
          ScoredAssignment scored = new ScoredAssignment(problem, values);
          for (int move = 0; move < 30; move++) {
            long before = problem.score(values);
            random
                .ints(random.nextInt(8), 0, sizes.length)
                .boxed()
                .toList()
                .forEach(id -> scored.set(id, random.nextInt(sizes[id])));

            assertThat(scored.takeChange()).isEqualTo(problem.score(values) - before);
          }
        });
  }
}
