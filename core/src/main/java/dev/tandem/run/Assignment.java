package dev.tandem.run;

import dev.tandem.local.ScoredAssignment;
import dev.tandem.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The agents' values. What a move changes is computed from the problem's own constraints. */
final class Assignment {
  /** Others may read it, and see it change. */
  final int[] values;

  private final Problem problem;
  private final ScoredAssignment scored;

  Assignment(Problem problem, int[] start) {
    this.problem = problem;
    this.scored = new ScoredAssignment(problem, start);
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
    for (int i = 0; i < agents.length; i++) {
      old[i] = values[agents[i]];
      scored.set(agents[i], next[i]);
    }
    return scored.takeChange();
  }

  void undo(int[] agents, int[] old) {
    for (int i = agents.length - 1; i >= 0; i--) {
      scored.set(agents[i], old[i]);
    }
    scored.takeChange();
  }

  void restore(List<Integer> saved) {
    IntStream.range(0, values.length).forEach(agent -> scored.set(agent, saved.get(agent)));
    scored.takeChange();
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
}
