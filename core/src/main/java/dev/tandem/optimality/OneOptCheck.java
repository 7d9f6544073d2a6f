package dev.tandem.optimality;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.local.ScoredAssignment;
import dev.tandem.problem.Problem;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Checks that no one variable can improve an assignment. It works from the problem itself, and so
 * needs no list of the pairs that share a constraint.
 */
@API(status = INTERNAL)
public final class OneOptCheck implements Check {
  private final Components components;
  private final ScoredAssignment trial;
  private final AgentSet changed;
  private final boolean[] refuted;

  /** For each component, how many of its agents come before the last one that could improve. */
  private final int[] witnesses;

  public OneOptCheck(Problem problem, Components components, int[] assignment) {
    this.components = components;
    this.trial = new ScoredAssignment(problem, assignment.clone());
    this.changed = new AgentSet(assignment.length);
    this.refuted = new boolean[components.count()];
    this.witnesses = new int[components.count()];
  }

  static boolean holds(Problem problem, int[] assignment) {
    ScoredAssignment trial = new ScoredAssignment(problem, assignment.clone());
    return IntStream.range(0, assignment.length).noneMatch(trial::canImprove);
  }

  @Override
  public void changed(int agent) {
    changed.add(agent);
  }

  @Override
  public boolean holds(int component, int[] assignment) {
    changed.drain(
        agent -> {
          trial.set(agent, assignment[agent]);
          refuted[components.of(agent)] = false;
        });
    int size = components.size(component);
    for (int tried = 0; tried < size && !refuted[component]; tried++) {
      int agent = components.agentAt(components.start(component) + witnesses[component]);
      refuted[component] = trial.canImprove(agent);
      witnesses[component] = (witnesses[component] + (refuted[component] ? 0 : 1)) % size;
    }
    return !refuted[component];
  }
}
