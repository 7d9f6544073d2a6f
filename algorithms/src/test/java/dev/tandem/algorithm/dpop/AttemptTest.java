package dev.tandem.algorithm.dpop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.algorithm.Guarantee;
import dev.tandem.local.Kernels;
import dev.tandem.local.LocalProblem;
import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.oracle.Simulation;
import dev.tandem.problem.Problem;
import dev.tandem.proto.v1.DpopMessage;
import dev.tandem.run.Result;
import dev.tandem.toolkit.base.BuiltInAlgorithm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** {@link DpopAgent#attempt}, inside an agent that stops when the attempt gives up. */
class AttemptTest {
  private static final class Attempt extends BuiltInAlgorithm<DpopMessage> {
    private final List<Integer> gaveUp;

    Attempt(long mostCells, long mostWork) {
      this(mostCells, mostWork, new ArrayList<>());
    }

    private Attempt(long mostCells, long mostWork, List<Integer> gaveUp) {
      super(
          "attempt",
          "",
          DpopMessage.parser(),
          unused -> new Guarantee(true, 0, true),
          (local, value, parameters, context) ->
              DpopAgent.attempt(
                  local,
                  value,
                  mostCells,
                  mostWork,
                  context,
                  () -> {
                    gaveUp.add(local.id());
                    context.finish();
                  }));
      this.gaveUp = gaveUp;
    }

    @Override
    protected boolean provesBounds() {
      return true;
    }
  }

  @Test
  void aComponentIsEitherProvedOrLeftAloneByAllItsAgents() {
    int[] outcomes = new int[2];
    Guarantees.forSeeds(
        600,
        seed -> {
          Problem problem = RandomProblems.small(seed);
          Attempt attempt = new Attempt(1L << (seed % 8), 8L << (seed % 9));
          Result result =
              Guarantees.simulate(problem, attempt, Map.of(), Guarantees.network(seed), seed);
          assertThat(result.ending().error()).isEmpty();
          assertThat(attempt.gaveUp).doesNotHaveDuplicates();
          assertThat(result.optimality().equals("optimal")).isEqualTo(attempt.gaveUp.isEmpty());
          Guarantees.assertProofsHold(result, BruteForce.optimum(problem));
          List<LocalProblem> locals = Kernels.split(problem);
          for (int agent : attempt.gaveUp) {
            assertThat(result.values()[agent]).isEqualTo(result.plan().start()[agent]);
            assertThat(attempt.gaveUp).contains(locals.get(agent).neighbor(0));
          }
          outcomes[attempt.gaveUp.isEmpty() ? 0 : 1]++;
        });
    assertThat(Math.min(outcomes[0], outcomes[1])).isGreaterThan(100);
  }

  @Test
  void theLimitsAreExact() {
    Problem clique = Shapes.clique(4, 10);
    assertThat(Simulation.of(clique).algorithm(new Attempt(1000, 11_110)).solve().bound())
        .isPresent();
    assertThat(Simulation.of(clique).algorithm(new Attempt(999, 11_110)).solve().bound()).isEmpty();
    assertThat(Simulation.of(clique).algorithm(new Attempt(1000, 11_109)).solve().bound())
        .isEmpty();
  }

  /** A sweep is a message each way on every link. */
  private static double sweepsToGiveUp(Problem problem) {
    Attempt attempt = new Attempt(1 << 22, 1 << 28);
    Result result = Simulation.of(problem).algorithm(attempt).solve();
    List<LocalProblem> locals = Kernels.split(problem);
    assertThat(attempt.gaveUp.size()).isGreaterThan(locals.size() * 9 / 10);
    return (double) result.end().messages() / locals.stream().mapToInt(LocalProblem::degree).sum();
  }

  @Test
  void aHopelessGraphIsGivenUpCheaply() {
    assertThat(sweepsToGiveUp(Shapes.clique(100, 5))).isLessThan(3);
    assertThat(sweepsToGiveUp(Shapes.random(450, 5700, 5, 1))).isLessThan(5);
    assertThat(sweepsToGiveUp(Shapes.random(2000, 10_000, 3, 1))).isLessThan(12);
    assertThat(sweepsToGiveUp(Shapes.random(2000, 4000, 3, 1))).isLessThan(20);
    assertThat(sweepsToGiveUp(Shapes.grid(40, 40, 10))).isLessThan(20);
  }
}
