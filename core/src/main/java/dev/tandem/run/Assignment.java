package dev.tandem.run;

import dev.tandem.local.Kernels;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Problem;
import java.util.Arrays;
import java.util.List;

/** The agents' values. What a move changes is computed from the problem's own constraints. */
final class Assignment {
  /** Others may read it, and see it change. */
  final int[] values;

  private final Problem problem;
  private final List<List<Constraint>> touching;

  Assignment(Problem problem, int[] start) {
    this.problem = problem;
    this.touching = Kernels.constraintsByVariable(problem);
    this.values = start;
  }

  /**
   * Makes a move, and returns the change in score. Throws {@link RunFailure} if there is no such
   * agent or value.
   *
   * @param old receives the values that the agents had
   */
  long apply(int[] agents, int[] next, int[] old) {
    check(agents, next);
    long change = 0;
    for (int i = 0; i < agents.length; i++) {
      old[i] = values[agents[i]];
      if (old[i] != next[i]) {
        change -= localScore(agents[i]);
        values[agents[i]] = next[i];
        change += localScore(agents[i]);
      }
    }
    return change;
  }

  void undo(int[] agents, int[] old) {
    for (int i = agents.length - 1; i >= 0; i--) {
      values[agents[i]] = old[i];
    }
  }

  private void check(int[] agents, int[] next) {
    boolean valid = agents.length == next.length;
    for (int i = 0; valid && i < agents.length; i++) {
      valid =
          agents[i] >= 0
              && agents[i] < values.length
              && next[i] >= 0
              && next[i] < problem.variables().get(agents[i]).domain().size();
    }
    if (!valid) {
      throw new RunFailure(
          "agents %s cannot take values %s"
              .formatted(Arrays.toString(agents), Arrays.toString(next)));
    }
  }

  private long localScore(int agent) {
    long sum = 0;
    for (Constraint constraint : touching.get(agent)) {
      sum += problem.scoring().score(constraint.function(), constraint.cost(values));
    }
    return sum;
  }
}
