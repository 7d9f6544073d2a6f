package dev.tandem.groupsearch;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Scoring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * A part of a problem: some agents, their values and local scores, and the constraints that they
 * share. Their other constraints are known only through the scores. A <i>vertex</i> is an agent's
 * place in the sorted list of those that are named here. For one thread.
 */
@API(status = INTERNAL)
public final class Subproblem {
  private static final int MOST_CELLS_PER_TABLE = 1 << 12;

  final int[] agents;
  final int[] values;

  /** Empty for an agent whose scores were never given; it cannot move. */
  final long[][] scores;

  /** For each vertex, its binary constraints, sorted by the vertex at their other end. */
  final SharedConstraint[][] pairs;

  final int[][] otherEnds;

  /** For each vertex, its constraints of three or more variables. */
  final SharedConstraint[][] wide;

  private final Scoring scoring;
  private long cellsLeft;

  /**
   * Starts with every value at 0.
   *
   * @param constraints each one with two or more of the members in its scope, once
   * @param cellBudget how many cells small binary functions may be tabulated into; the rest are
   *     evaluated on demand, with the same results
   */
  public Subproblem(int[] members, List<Constraint> constraints, Scoring scoring, long cellBudget) {
    this.scoring = scoring;
    this.cellsLeft = cellBudget;
    IntStream inScopes =
        constraints.stream().flatMapToInt(c -> IntStream.range(0, c.arity()).map(c::variable));
    this.agents = IntStream.concat(Arrays.stream(members), inScopes).distinct().sorted().toArray();
    this.values = new int[agents.length];
    this.scores = new long[agents.length][0];
    this.pairs = new SharedConstraint[agents.length][];
    this.otherEnds = new int[agents.length][];
    this.wide = new SharedConstraint[agents.length][];
    List<List<SharedConstraint>> touching = new ArrayList<>();
    Arrays.stream(agents).forEach(unused -> touching.add(new ArrayList<>()));
    Map<CostFunction, SharedConstraint.Table> tables = new HashMap<>();
    for (Constraint constraint : constraints) {
      if (constraint.arity() > 1) {
        SharedConstraint term = compile(constraint, tables);
        Arrays.stream(term.scope).forEach(vertex -> touching.get(vertex).add(term));
      }
    }
    for (int vertex = 0; vertex < agents.length; vertex++) {
      index(vertex, touching.get(vertex));
    }
  }

  private SharedConstraint compile(
      Constraint constraint, Map<CostFunction, SharedConstraint.Table> tables) {
    int[] scope = new int[constraint.arity()];
    Arrays.setAll(scope, i -> vertexOf(constraint.variable(i)));
    CostFunction function = constraint.function();
    long cells = (long) function.size(0) * function.size(1);
    if (scope.length == 2 && cells <= MOST_CELLS_PER_TABLE) {
      SharedConstraint.Table table = tables.get(function);
      if (table == null && cells <= cellsLeft) {
        cellsLeft -= cells;
        table = SharedConstraint.Table.of(function, scoring);
        tables.put(function, table);
      }
      if (table != null) {
        return new SharedConstraint.Tabulated(scope, table);
      }
    }
    return new SharedConstraint.OnDemand(scope, function, scoring);
  }

  private void index(int vertex, List<SharedConstraint> terms) {
    pairs[vertex] =
        terms.stream()
            .filter(term -> term.scope.length == 2)
            .sorted(Comparator.comparingInt(term -> otherEnd(term, vertex)))
            .toArray(SharedConstraint[]::new);
    otherEnds[vertex] =
        Arrays.stream(pairs[vertex]).mapToInt(term -> otherEnd(term, vertex)).toArray();
    wide[vertex] =
        terms.stream().filter(term -> term.scope.length > 2).toArray(SharedConstraint[]::new);
  }

  private static int otherEnd(SharedConstraint pair, int vertex) {
    return pair.scope[pair.scope[0] == vertex ? 1 : 0];
  }

  int vertexOf(int agent) {
    return Arrays.binarySearch(agents, agent);
  }

  /** Notes an agent's value, if it matters here. */
  public void setValue(int agent, int value) {
    int vertex = vertexOf(agent);
    if (vertex >= 0) {
      values[vertex] = value;
    }
  }

  /** Notes the local score of each of a member's values. Keeps the array, and only reads it. */
  public void setScores(int agent, long[] localScores) {
    scores[vertexOf(agent)] = localScores;
  }
}
