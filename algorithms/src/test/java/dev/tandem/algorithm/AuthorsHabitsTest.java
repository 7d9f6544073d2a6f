package dev.tandem.algorithm;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.local.Kernels;
import dev.tandem.local.LocalProblem;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.oracle.Simulation;
import dev.tandem.oracle.Watched;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.run.Result;
import dev.tandem.run.RunPlan;
import dev.tandem.run.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** LAMDLS-2 with equal-cost moves, and with a greedy opening. */
class AuthorsHabitsTest {
  private static final Algorithm<?> LAMDLS2 = Algorithms.named("lamdls2");

  private static Map<String, String> settings(String ties, String opening, long seed) {
    return Map.of(
        "ties", ties, "opening", opening, "first-order", seed % 2 == 0 ? "index" : "seeded");
  }

  @ParameterizedTest
  @CsvSource({
    "stay, exchange, 'monotone, converges to 2-opt'",
    "move, exchange, monotone but for equal-cost moves",
    "stay, greedy, 'not monotone, converges to 2-opt'",
    "move, greedy, not monotone"
  })
  void eachKeepsTheGuaranteeThatItDeclares(String ties, String opening, String guarantee) {
    assertThat(LAMDLS2.guarantee(Parameters.of(LAMDLS2, settings(ties, opening, 0))))
        .hasToString(guarantee);
    forSeeds(500, seed -> Guarantees.assertKept(LAMDLS2, settings(ties, opening, seed), seed));
  }

  @ParameterizedTest
  @CsvSource({"move, exchange", "stay, greedy"})
  void oneSeedGivesOneAssignmentUnderEveryDelay(String ties, String opening) {
    forSeeds(
        100,
        seed -> Guarantees.assertDelaysChangeNothing(LAMDLS2, settings(ties, opening, seed), seed));
  }

  /**
   * In index order, each agent with an earlier neighbour suits the constraints that end with it.
   */
  @ParameterizedTest
  @ValueSource(strings = {"stay", "move"})
  void theGreedyOpeningIsAConstructionInIndexOrder(String ties) {
    forSeeds(
        300,
        seed -> {
          Problem problem = RandomProblems.small(seed);
          Watched<?> watched = new Watched<>(LAMDLS2);
          Result result =
              Guarantees.simulate(
                  problem, watched, settings(ties, "greedy", 0), Guarantees.network(seed), seed);

          int[] values = result.plan().start();
          for (LocalProblem local : Kernels.split(problem)) {
            int id = local.id();
            if (local.degree() > 0 && local.neighbor(0) < id) {
              int before = values[id];
              List<Integer> best = bestAmongEarlier(problem, local, values);
              boolean stays = best.contains(before) && (ties.equals("stay") || best.size() == 1);
              values[id] =
                  stays ? before : best.stream().filter(v -> v != before).findFirst().orElseThrow();
              if (!stays) {
                assertThat(
                        watched.moves.stream()
                            .filter(m -> m.agents().contains(id))
                            .map(Watched.Move::values))
                    .startsWith(List.of(values[id]));
              }
            }
          }
        });
  }

  private static List<Integer> bestAmongEarlier(Problem problem, LocalProblem local, int[] values) {
    int[] tried = values.clone();
    TreeMap<Long, List<Integer>> byScore = new TreeMap<>();
    for (int value = 0; value < local.size(); value++) {
      tried[local.id()] = value;
      long score =
          local.constraints().stream()
              .filter(
                  c -> IntStream.range(0, c.arity()).allMatch(at -> c.variable(at) <= local.id()))
              .mapToLong(c -> problem.scoring().score(c.function(), c.cost(tried)))
              .sum();
      byScore.computeIfAbsent(score, unused -> new ArrayList<>()).add(value);
    }
    return byScore.firstEntry().getValue();
  }

  /** All start at 0, which is 2-opt. Only if b moves for nothing can c and d gain together. */
  @Test
  void equalCostMovesLeaveATwoOptAssignmentForABetterOne() {
    ProblemBuilder builder = Problem.builder("plateau", Objective.MIN);
    List<String> names = List.of("b", "c", "d");
    names.forEach(name -> builder.variable(name, Domain.range(0, 1)).initial(name, 0));
    builder.constraint(
        "all",
        names,
        v -> !v.same("c", "d") ? 9 : v.number("c") == 0 ? 5 : v.number("b") == 1 ? 1 : 9);
    Simulation solver = Simulation.of(builder.build()).seed(1);

    Result strict = solver.solve();
    Result loose = solver.param("ties", "move").solve();

    assertThat(strict.status()).isEqualTo(Status.CONVERGED);
    assertThat(strict.cost().value()).isEqualByComparingTo("5");
    assertThat(loose.status()).isEqualTo(Status.LIMIT);
    assertThat(loose.cost().value()).isEqualByComparingTo("1");
    assertThat(loose.end().rounds()).isEqualTo(RunPlan.DEFAULT_ROUNDS);
  }
}
