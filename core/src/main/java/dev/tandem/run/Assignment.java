package dev.tandem.run;

import dev.tandem.local.LocalProblem;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Scoring;
import java.util.Arrays;
import java.util.List;

/** The agents' values. What a move changes is computed from the problem's own constraints. */
final class Assignment {
  /** Others may read it, and see it change. */
  final int[] values;

  private final Scoring scoring;
  private final List<LocalProblem> locals;

  Assignment(Scoring scoring, List<LocalProblem> locals, int[] start) {
    this.scoring = scoring;
    this.locals = locals;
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
              && next[i] < locals.get(agents[i]).size();
    }
    if (!valid) {
      throw new RunFailure(
          "agents %s cannot take values %s"
              .formatted(Arrays.toString(agents), Arrays.toString(next)));
    }
  }

  private long localScore(int agent) {
    long sum = 0;
    for (Constraint constraint : locals.get(agent).constraints()) {
      sum += scoring.score(constraint.function(), constraint.cost(values));
    }
    return sum;
  }
}
