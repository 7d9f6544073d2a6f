package dev.tandem.optimality;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.groupsearch.GroupSearch;
import dev.tandem.local.AllPairs;
import dev.tandem.local.Kernels;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.Preemption;
import dev.tandem.local.View;
import dev.tandem.problem.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Checks that no k agents can improve an assignment, looking again only around what has changed.
 * Only connected groups need a look, since the gains of separate groups add up.
 */
@API(status = INTERNAL)
public final class OptimalityCheck implements Check {
  /** A fraction of a second on groups of three or more, so that a run can always stop promptly. */
  private static final long LOOKUPS_PER_LOOK = 50_000_000;

  /** About a second of trying pairs. */
  private static final double QUICK_STEPS = 20_000_000;

  private final List<LocalProblem> locals;
  private final int k;
  private final View[] views;
  private final Components components;
  private final AgentSet changed;

  /** For each component, the agents in doubt. Every group that can improve has such a member. */
  private final List<ArrayDeque<Integer>> doubts = new ArrayList<>();

  private final boolean[] inDoubt;
  private final boolean[] refuted;

  /** Made at the first 2-opt assignment, if k is 3 or more. */
  private @Nullable GroupCheck groups;

  public OptimalityCheck(List<LocalProblem> locals, Components components, int k) {
    if (k < 1 || k > GroupSearch.MOST_AGENTS) {
      throw new IllegalArgumentException("no check for " + k + "-opt");
    }
    this.locals = locals;
    this.k = k;
    this.views = locals.stream().map(local -> new View(local, 0)).toArray(View[]::new);
    this.inDoubt = new boolean[views.length];
    this.components = components;
    this.refuted = new boolean[components.count()];
    this.changed = new AgentSet(views.length);
    changed.addAll();
    for (int component = 0; component < refuted.length; component++) {
      doubts.add(new ArrayDeque<>(components.size(component)));
    }
  }

  /**
   * The highest k up to {@code most} for which an assignment is k-opt; 0 if there is none. However
   * long it takes.
   */
  public static int level(Problem problem, int[] assignment, int most) {
    int level = 0;
    if (!new AllPairs(problem).areFew()) {
      level = OneOptCheck.holds(problem, assignment) ? 1 : 0;
      if (level == 0 || most == 1) {
        return level;
      }
    }
    List<LocalProblem> locals = Kernels.split(problem);
    Components components = new Components(locals);
    while (level < most
        && new OptimalityCheck(locals, components, level + 1)
            .holdsForAll(assignment, Long.MAX_VALUE)) {
      level++;
    }
    return ExactCheck.confirm(problem, assignment, level);
  }

  /** Whether a check of bounded effort shows k-optimality. From 3-opt up, it may hold unshown. */
  public static boolean shows(
      List<LocalProblem> locals, Components components, int[] assignment, int k) {
    return new OptimalityCheck(locals, components, k).holdsForAll(assignment, LOOKUPS_PER_LOOK);
  }

  /** The same with no local problems at hand. Pairs are tried only if they are few and quick. */
  public static boolean showsQuickly(Problem problem, int[] assignment, int k) {
    if (k == 1) {
      return OneOptCheck.holds(problem, assignment);
    }
    if (problem.constraints().stream().mapToDouble(AllPairs::searchSteps).sum() > QUICK_STEPS
        || !new AllPairs(problem).areFew()) {
      return false;
    }
    List<LocalProblem> locals = Kernels.split(problem);
    return shows(locals, new Components(locals), assignment, k);
  }

  /** A level as results spell it. */
  public static String describe(int level) {
    return level == 0 ? "none" : level + "-opt";
  }

  @Override
  public void changed(int agent) {
    changed.add(agent);
  }

  /**
   * Each change since the last call must have been announced with {@link #changed}. For k of 3 or
   * more, false may mean "not shown yet": keep calling, even if nothing changes.
   */
  @Override
  public boolean holds(int component, int[] assignment) {
    return holdsForPairs(component, assignment) && holdsForGroups(component, LOOKUPS_PER_LOOK);
  }

  @Override
  public boolean isRefuted(int component) {
    return refuted[component] || (groups != null && groups.isRefuted(component));
  }

  /** As {@link #holds}, for every component, with an effort for each. */
  boolean holdsForAll(int[] assignment, long effort) {
    return IntStream.range(0, refuted.length).allMatch(c -> holdsForPairs(c, assignment))
        && IntStream.range(0, refuted.length).allMatch(c -> holdsForGroups(c, effort));
  }

  private boolean holdsForGroups(int component, long effort) {
    if (k > 2 && groups == null) {
      groups = new GroupCheck(locals, components, views, k);
    }
    return groups == null || groups.holds(component, effort);
  }

  private boolean holdsForPairs(int component, int[] assignment) {
    changed.drain(agent -> update(agent, assignment[agent]));
    ArrayDeque<Integer> queue = doubts.get(component);
    while (!refuted[component] && !queue.isEmpty()) {
      Preemption.point();
      int agent = queue.remove();
      refuted[component] = canImprove(agent);
      if (refuted[component]) {
        // To the back: the next look may find a cheaper witness than, say, the hub of a star.
        queue.add(agent);
      } else {
        inDoubt[agent] = false;
      }
    }
    return !refuted[component];
  }

  private void update(int agent, int value) {
    LocalProblem local = locals.get(agent);
    refuted[components.of(agent)] = false;
    views[agent].setValue(value);
    doubt(agent);
    for (int slot = 0; slot < local.degree(); slot++) {
      int neighbor = local.neighbor(slot);
      views[neighbor].setNeighborValue(locals.get(neighbor).slotOf(agent), value);
      doubt(neighbor);
    }
  }

  private void doubt(int agent) {
    if (groups != null) {
      groups.doubt(agent);
    }
    if (!inDoubt[agent]) {
      inDoubt[agent] = true;
      doubts.get(components.of(agent)).add(agent);
    }
  }

  /** Tries the groups in which this agent is the only one in doubt; the others get their turn. */
  private boolean canImprove(int agent) {
    View view = views[agent];
    if (view.bestValue() != view.value()) {
      return true;
    }
    LocalProblem local = locals.get(agent);
    for (int slot = 0; k >= 2 && slot < local.degree(); slot++) {
      int neighbor = local.neighbor(slot);
      if (!inDoubt[neighbor] && view.bestMoveWith(slot, views[neighbor].scores()).gain() > 0) {
        return true;
      }
    }
    return false;
  }
}
