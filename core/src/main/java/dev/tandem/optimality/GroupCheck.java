package dev.tandem.optimality;

import dev.tandem.groupsearch.GroupSearch;
import dev.tandem.groupsearch.Subproblem;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import dev.tandem.problem.Constraint;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The part of a {@link OptimalityCheck} for groups of three or more. The work is exponential in k,
 * so it is done in instalments, each going on where the last one stopped.
 */
final class GroupCheck {
  private static final long LOOKUPS_PER_SLICE = 10_000;
  private static final long MOST_CELLS = 1 << 23;
  private static final int NOBODY = -1;

  private final View[] views;
  private final Subproblem subproblem;
  private final GroupSearch search;

  private final Components components;

  /** By {@link Components#placeOf}. Every group that can improve has a member in doubt. */
  private final BitSet inDoubt = new BitSet();

  private final boolean[] refuted;
  private final AgentSet stale;

  /** The agent whose groups are being searched: those with no other member in doubt. */
  private int root = NOBODY;

  /** Starts with every agent in doubt. The caller keeps the views up to date. */
  GroupCheck(List<LocalProblem> locals, Components components, View[] views, int k) {
    List<Constraint> constraints = new ArrayList<>();
    for (LocalProblem local : locals) {
      local.constraints().stream()
          .filter(c -> c.variable(0) == local.id())
          .forEach(constraints::add);
    }
    long cells = Math.min(MOST_CELLS, Runtime.getRuntime().maxMemory() / 16 / Long.BYTES);
    this.views = views;
    this.subproblem =
        new Subproblem(
            IntStream.range(0, views.length).toArray(),
            constraints,
            locals.get(0).scoring(),
            cells);
    this.search = new GroupSearch(subproblem, k);
    this.components = components;
    this.refuted = new boolean[components.count()];
    this.stale = new AgentSet(views.length);
    stale.addAll();
  }

  /** Notes that an agent's value or scores may have changed. */
  void doubt(int agent) {
    stale.add(agent);
  }

  /**
   * Whether it is shown, within about {@code effort} more look-ups, that no group of a component
   * can improve. A search that was begun for another component is finished first.
   */
  boolean holds(int component, long effort) {
    stale.drain(this::refresh);
    int first = components.start(component);
    int last = first + components.size(component) - 1;
    for (long start = search.work(); !refuted[component]; ) {
      int place = inDoubt.previousSetBit(last);
      if (place < first) {
        return true;
      }
      if (search.work() - start >= effort) {
        return false;
      }
      if (root == NOBODY) {
        root = components.agentAt(place);
        search.begin(root, agent -> !inDoubt.get(components.placeOf(agent)));
      }
      boolean over = search.resume(Math.min(effort, LOOKUPS_PER_SLICE));
      if (search.best() != null) {
        refuted[components.of(root)] = true;
        root = NOBODY;
      } else if (over) {
        inDoubt.clear(components.placeOf(root));
        root = NOBODY;
      }
    }
    return false;
  }

  boolean isRefuted(int component) {
    return refuted[component];
  }

  private void refresh(int agent) {
    subproblem.setValue(agent, views[agent].value());
    subproblem.setScores(agent, views[agent].scores());
    inDoubt.set(components.placeOf(agent));
    refuted[components.of(agent)] = false;
    if (root != NOBODY && components.of(root) == components.of(agent)) {
      root = NOBODY;
    }
  }
}
