package dev.tandem.optimality;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.local.Kernels;
import dev.tandem.local.LocalProblem;
import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class GroupCheckTest {
  /** Random assignments are seldom 2-opt, and would never reach the check of larger groups. */
  private static int[] twoOpt(Problem problem, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] sizes = problem.variables().stream().mapToInt(v -> v.domain().size()).toArray();
    int[] values = Arrays.stream(sizes).map(random::nextInt).toArray();
    while (!BruteForce.isKOpt(problem, values, 2)) {
      for (int tries = 0; tries < 500; tries++) {
        int[] trial = values.clone();
        random.ints(2, 0, sizes.length).forEach(id -> trial[id] = random.nextInt(sizes[id]));
        if (BruteForce.total(problem, trial).isBelow(BruteForce.total(problem, values))) {
          values = trial;
        }
      }
    }
    return values;
  }

  @Test
  void levelsAgreeWithBruteForce() {
    int[] seen = new int[5];
    forSeeds(
        250,
        seed -> {
          Problem problem = RandomProblems.of(seed, 7);
          int[] assignment = twoOpt(problem, seed);
          int level = OptimalityCheck.level(problem, assignment, 4);
          seen[level]++;
          assertThat(BruteForce.isKOpt(problem, assignment, level)).isTrue();
          assertThat(level == 4 || !BruteForce.isKOpt(problem, assignment, level + 1)).isTrue();
        });
    if (Long.getLong("seed") == null) {
      assertThat(Arrays.copyOfRange(seen, 2, 5)).doesNotContain(0);
    }
  }

  @Test
  void followsChangesThatComeBetweenInstalments() {
    forSeeds(
        80,
        seed -> {
          Problem problem = RandomProblems.of(seed, 9);
          SplittableRandom random = new SplittableRandom(seed);
          List<LocalProblem> locals = Kernels.split(problem);
          OptimalityCheck check = new OptimalityCheck(locals, new Components(locals), 3);
          int[] last = new int[9];
          for (int step = 0; step < 5; step++) {
            int[] next = twoOpt(problem, seed + step);
            for (int agent = 0; agent < next.length; agent++) {
              if (next[agent] != last[agent]) {
                check.changed(agent);
              }
            }
            last = next;
            boolean truth = BruteForce.isKOpt(problem, next, 3);
            boolean toTheEnd = random.nextBoolean();
            boolean shown = false;
            for (int look = toTheEnd ? 500 : random.nextInt(20); look > 0 && !shown; look--) {
              shown = check.holdsForAll(next, 1);
            }
            assertThat(shown).isEqualTo(toTheEnd ? truth : truth && shown);
          }
        });
  }

  /** The links pay for agreement, and only the whole chain gains by changing sides. */
  @Test
  void findsAGroupThatIsConnectedOnlyAsAChain() {
    ProblemBuilder chain = Problem.builder("chain", Objective.MIN);
    DenseTable agree = new DenseTable(new int[] {2, 2}, 0, new long[] {1, 99, 99, 0});
    for (int i = 0; i < 7; i++) {
      chain.variable("v" + i, Domain.range(0, 1));
    }
    int[] order = {3, 0, 6, 1, 5, 2, 4};
    for (int i = 1; i < order.length; i++) {
      chain.constraint(new Constraint("c" + i, new int[] {order[i - 1], order[i]}, agree));
    }
    assertThat(OptimalityCheck.level(chain.build(), new int[7], 10)).isEqualTo(6);
  }

  /** Nothing can improve on no cost at all, but there are billions of groups of ten to try. */
  @Test
  void theCheckAtARunsEndClaimsOnlyWhatItHadTimeToShow() {
    ProblemBuilder clique = Problem.builder("clique", Objective.MIN);
    DenseTable free = new DenseTable(new int[] {2, 2}, 0, new long[4]);
    for (int i = 0; i < 60; i++) {
      clique.variable("v" + i, Domain.range(0, 1));
      for (int j = 0; j < i; j++) {
        clique.constraint(new Constraint("c" + j + "_" + i, new int[] {j, i}, free));
      }
    }
    List<LocalProblem> locals = Kernels.split(clique.build());
    Components components = new Components(locals);
    assertThat(OptimalityCheck.shows(locals, components, new int[60], 3)).isTrue();
    assertThat(OptimalityCheck.shows(locals, components, new int[60], 6)).isFalse();
  }
}
