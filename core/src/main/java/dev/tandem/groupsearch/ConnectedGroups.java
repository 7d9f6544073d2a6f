package dev.tandem.groupsearch;

import java.util.function.IntPredicate;

/**
 * Visits each connected group that holds a root exactly once. A group grows only by candidates that
 * were listed after its newest member, and each member lists its neighbours that are not yet
 * listed. The stack is explicit, so that a long walk can be paused.
 */
final class ConnectedGroups {
  /** The current group's vertices, in the first {@link #size} places. */
  final int[] members;

  int size;

  private final Subproblem subproblem;
  private final int[] candidates;
  private final boolean[] listed;

  /** For each place in the group, the candidate to try there next. */
  private final int[] cursor;

  /** For each place, how many candidates there were before its member listed any. */
  private final int[] listedBefore;

  private int count;
  private IntPredicate allowed = unused -> false;

  ConnectedGroups(Subproblem subproblem, int k) {
    this.subproblem = subproblem;
    this.members = new int[k];
    this.candidates = new int[subproblem.agents.length];
    this.listed = new boolean[subproblem.agents.length];
    this.cursor = new int[k + 1];
    this.listedBefore = new int[k];
  }

  /** Starts again. Besides the root, only the allowed agents join. */
  void begin(int root, IntPredicate allowedAgents) {
    unlistFrom(0);
    allowed = allowedAgents;
    size = 0;
    cursor[0] = 0;
    if (hasChoice(root)) {
      listed[root] = true;
      candidates[count++] = root;
    }
  }

  /** Steps to the next group; false when there is none. */
  boolean next() {
    while (size == members.length || cursor[size] == count) {
      if (size == 0) {
        return false;
      }
      unlistFrom(listedBefore[--size]);
    }
    int vertex = candidates[cursor[size]++];
    members[size] = vertex;
    listedBefore[size] = count;
    cursor[size + 1] = cursor[size];
    if (++size < members.length) {
      list(subproblem.otherEnds[vertex]);
      for (SharedConstraint term : subproblem.wide[vertex]) {
        list(term.scope);
      }
    }
    return true;
  }

  private void list(int[] vertices) {
    for (int vertex : vertices) {
      if (!listed[vertex] && hasChoice(vertex) && allowed.test(subproblem.agents[vertex])) {
        listed[vertex] = true;
        candidates[count++] = vertex;
      }
    }
  }

  private boolean hasChoice(int vertex) {
    return subproblem.scores[vertex].length > 1;
  }

  private void unlistFrom(int first) {
    while (count > first) {
      listed[candidates[--count]] = false;
    }
  }
}
