package dev.tandem.run;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.local.AllPairs;
import dev.tandem.local.Kernels;
import dev.tandem.local.LocalProblem;
import dev.tandem.optimality.Components;
import dev.tandem.optimality.OneOptCheck;
import dev.tandem.optimality.OptimalityCheck;
import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.Chorus;
import dev.tandem.oracle.RandomDeclared;
import dev.tandem.oracle.Simulation;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Runs whose links do not follow the constraints' scopes, and the checks that need no pairs. */
class BriefedRunTest {
  private static Result sing(Problem problem) {
    return Simulation.of(problem).algorithm(new Chorus()).delay("uniform:5ms").solve();
  }

  @Test
  void aWideSumMovesAsOneAndIsCheckedOneVariableAtATime() {
    Result result = sing(Chorus.problem(3000, 3, 9005));

    assertThat(result.curve()).map(Snapshot::score).containsExactly(9005L, 6005L, 3005L, 5L);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.optimality()).isEqualTo("1-opt");
    assertThat(result.end().messages()).isEqualTo(5 * 2999);
    assertThat(result.prices()).isEqualTo(Map.of(0, List.of(3.0)));
  }

  @Test
  void fewPairsAreCheckedToo() {
    assertThat(sing(Chorus.problem(20, 3, 65)).optimality()).isEqualTo("2-opt");
  }

  @Test
  void agentsThatFinishWhereOneCouldImproveHaveNotConverged() {
    Result result = sing(Chorus.problem(20, 3, 59));

    assertThat(result.status()).isEqualTo(Status.LIMIT);
    assertThat(result.optimality()).isEqualTo("none");
  }

  @Test
  void checksFromTheProblemAgreeWithBruteForce() {
    AtomicInteger passed = new AtomicInteger();
    forSeeds(
        40,
        seed -> {
          Problem problem = RandomDeclared.problem(seed, 12);
          SplittableRandom random = new SplittableRandom(seed);
          Components components = new Components(Kernels.split(problem));
          int[] values = new int[12];
          OneOptCheck check = new OneOptCheck(problem, components, values);
          for (int step = 0; step < 60; step++) {
            int id = random.nextInt(values.length);
            int[] next = values.clone();
            next[id] = random.nextInt(problem.variables().get(id).domain().size());
            if (problem.score(next) < problem.score(values)) {
              values[id] = next[id];
              check.changed(id);
            }
            boolean holds = BruteForce.isKOpt(problem, values, 1);
            passed.addAndGet(holds ? 1 : 0);

            assertThat(IntStream.range(0, components.count()).allMatch(c -> check.holds(c, values)))
                .isEqualTo(holds);
            assertThat(OptimalityCheck.showsQuickly(problem, values, 1)).isEqualTo(holds);
          }
          assertThat(OptimalityCheck.showsQuickly(problem, values, 2))
              .isEqualTo(BruteForce.isKOpt(problem, values, 2));
        });
    assertThat(passed).hasValueGreaterThan(50);
  }

  @Test
  void linksThatCannotFitAreRefusedByName() {
    int width = (int) Math.sqrt((double) Runtime.getRuntime().maxMemory() / 1e6) + 10;
    AllPairs pairs = new AllPairs(Chorus.problem(width, 1, 1));

    assertThat(pairs.fit(AllPairs.BYTES_PER_LINK)).isTrue();
    assertThatThrownBy(() -> pairs.requireRoom("mgm", 1_000_000))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("mgm", "volume, with " + width, "--algorithm auto");
  }

  @Test
  void aVeryWideConstraintIsPlacedAsAChain() {
    assertThat(new AllPairs(Chorus.problem(3000, 1, 1)).graphToPlace())
        .map(LocalProblem::degree)
        .containsOnly(1, 2);
    assertThat(new AllPairs(Chorus.problem(30, 1, 1)).graphToPlace())
        .map(LocalProblem::degree)
        .containsOnly(29);
  }
}
