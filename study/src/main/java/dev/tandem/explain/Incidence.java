package dev.tandem.explain;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.Problem;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.IntSummaryStatistics;

/** The constraints that each variable shares with others, as flat arrays. */
final class Incidence {
  private final Problem problem;
  private final int[] starts;
  private final int[] constraints;

  Incidence(Problem problem) {
    this.problem = problem;
    int variables = problem.variables().size();
    starts = new int[variables + 1];
    for (Constraint constraint : problem.constraints()) {
      for (int i = 0; constraint.arity() > 1 && i < constraint.arity(); i++) {
        starts[constraint.variable(i)]++;
      }
    }
    for (int id = 1; id <= variables; id++) {
      starts[id] += starts[id - 1];
    }
    constraints = new int[starts[variables]];
    for (int index = problem.constraints().size() - 1; index >= 0; index--) {
      Constraint constraint = problem.constraints().get(index);
      for (int i = 0; constraint.arity() > 1 && i < constraint.arity(); i++) {
        constraints[--starts[constraint.variable(i)]] = index;
      }
    }
  }

  /** How many constraints a variable shares. */
  int degree(int variable) {
    return starts[variable + 1] - starts[variable];
  }

  /** The number of variables in each connected component. */
  IntSummaryStatistics components() {
    int[] groups = groups(Integer.MAX_VALUE);
    int[] sizes = new int[Arrays.stream(groups).max().orElse(0) + 1];
    Arrays.stream(groups).forEach(group -> sizes[group]++);
    return Arrays.stream(sizes).summaryStatistics();
  }

  /**
   * Each variable's group. A group grows outwards from one variable until it has {@code size}. If
   * it runs out of neighbours before that, it goes on elsewhere, unless the size is unbounded.
   */
  int[] groups(int size) {
    int[] groupOf = new int[problem.variables().size()];
    Arrays.fill(groupOf, -1);
    int[] spreadBy = new int[problem.constraints().size()];
    Arrays.fill(spreadBy, -1);
    ArrayDeque<Integer> frontier = new ArrayDeque<>();
    int group = 0;
    int members = 0;
    for (int seed = 0; seed < groupOf.length; seed++) {
      if (groupOf[seed] >= 0) {
        continue;
      }
      if (members == size || (size == Integer.MAX_VALUE && members > 0)) {
        group++;
        members = 0;
      }
      groupOf[seed] = group;
      members++;
      frontier.clear();
      frontier.add(seed);
      while (!frontier.isEmpty() && members < size) {
        int variable = frontier.remove();
        for (int at = starts[variable]; at < starts[variable + 1]; at++) {
          if (spreadBy[constraints[at]] == group) {
            continue;
          }
          spreadBy[constraints[at]] = group;
          Constraint constraint = problem.constraints().get(constraints[at]);
          for (int i = 0; i < constraint.arity() && members < size; i++) {
            if (groupOf[constraint.variable(i)] < 0) {
              groupOf[constraint.variable(i)] = group;
              members++;
              frontier.add(constraint.variable(i));
            }
          }
        }
      }
    }
    return groupOf;
  }
}
