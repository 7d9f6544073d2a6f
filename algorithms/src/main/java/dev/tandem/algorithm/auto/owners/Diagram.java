package dev.tandem.algorithm.auto.owners;

import dev.tandem.local.Preemption;
import dev.tandem.problem.CostFunction;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A layered decision diagram. Each layer is a variable, each edge one of its values, and each path
 * from the first node to the last a row of values that some rules allow. Nodes count from 1 in each
 * layer. None is a dead end, and no two have the same future.
 */
final class Diagram {
  /** The most nodes in a layer. */
  static final int MOST_NODES = Character.MAX_VALUE;

  /** Some rules, as a machine that reads a row. It starts in state 0. */
  interface Automaton {
    long DEAD = -1;

    /** The state after a value, which is not negative, or {@link #DEAD} if that breaks a rule. */
    long next(int layer, long state, int value);

    /** The score of the step that {@link #next} has just taken. */
    default long score() {
      return 0;
    }
  }

  final int[] sizes;

  /** For each layer, at {@code (node - 1) * size + value}: the next node, or 0 if there is none. */
  final char[][] targets;

  /** The same edges' scores; empty for a layer in which all are 0. */
  final long[][] scores;

  private Diagram(int[] sizes, char[][] targets, long[][] scores) {
    this.sizes = sizes;
    this.targets = targets;
    this.scores = scores;
  }

  /** Empty if it would have more than {@code mostEdges} on the way. */
  static Optional<Diagram> of(int[] sizes, Automaton rules, long mostEdges) {
    char[][] targets = new char[sizes.length][];
    long[][] scores = new long[sizes.length][0];
    Numbering states = new Numbering();
    Numbering following = new Numbering();
    states.of(0);
    long edges = 0;
    for (int layer = 0; layer < sizes.length; layer++) {
      Preemption.point();
      edges += (long) states.size() * sizes[layer];
      if (edges > mostEdges) {
        return Optional.empty();
      }
      targets[layer] = new char[states.size() * sizes[layer]];
      for (int node = 0, edge = 0; node < states.size(); node++) {
        for (int value = 0; value < sizes[layer]; value++, edge++) {
          long next = rules.next(layer, states.key(node), value);
          if (next != Automaton.DEAD) {
            targets[layer][edge] = (char) (following.of(layer == sizes.length - 1 ? 0 : next) + 1);
            if (rules.score() != 0) {
              scores[layer] =
                  scores[layer].length > 0 ? scores[layer] : new long[targets[layer].length];
              scores[layer][edge] = rules.score();
            }
          }
        }
      }
      if (following.size() > MOST_NODES) {
        return Optional.empty();
      }
      Numbering used = states;
      states = following;
      following = used;
      following.clear();
    }
    Diagram diagram = new Diagram(sizes, targets, scores);
    diagram.reduce();
    return Optional.of(diagram);
  }

  /** From the last layer up, drops dead ends and merges the nodes that have the same edges. */
  private void reduce() {
    char[] renamed = {0, 1};
    for (int layer = sizes.length - 1; layer >= 0; layer--) {
      int size = sizes[layer];
      char[] edges = targets[layer];
      long[] paid = scores[layer];
      char[] merged = new char[edges.length / size + 1];
      Map<Future, Integer> futures = new HashMap<>();
      for (int first = 0; first < edges.length; first += size) {
        // It is written just after the nodes that are kept, where it stays if it is new.
        int place = futures.size() * size;
        boolean alive = false;
        for (int value = 0; value < size; value++) {
          edges[place + value] = renamed[edges[first + value]];
          alive |= edges[place + value] != 0;
          if (paid.length > 0) {
            paid[place + value] = edges[place + value] == 0 ? 0 : paid[first + value];
          }
        }
        if (alive) {
          int node = futures.size() + 1;
          merged[first / size + 1] =
              (char) (int) futures.computeIfAbsent(new Future(layer, place), unused -> node);
        }
      }
      targets[layer] = Arrays.copyOf(edges, futures.size() * size);
      scores[layer] = Arrays.copyOf(paid, Math.min(paid.length, targets[layer].length));
      renamed = merged;
    }
  }

  /** The edges of one node, compared by content. */
  private final class Future {
    private final int layer;
    private final int first;

    Future(int layer, int first) {
      this.layer = layer;
      this.first = first;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      int size = sizes[layer];
      char[] edges = targets[layer];
      long[] paid = scores[layer];
      return other instanceof Future that
          && Arrays.equals(edges, first, first + size, edges, that.first, that.first + size)
          && (paid.length == 0
              || Arrays.equals(paid, first, first + size, paid, that.first, that.first + size));
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (int edge = first; edge < first + sizes[layer]; edge++) {
        hash = 65_599 * hash + targets[layer][edge] + score(layer, edge);
      }
      return Long.hashCode(hash);
    }
  }

  /** The rows that both allow, with the sum of their scores; empty as for {@link #of}. */
  Optional<Diagram> and(Diagram other, long mostEdges) {
    return of(
        sizes,
        new Automaton() {
          private long score;

          @Override
          public long next(int layer, long state, int value) {
            int ours = (int) (state >> 16) * sizes[layer] + value;
            int theirs = (int) (state & 0xffff) * sizes[layer] + value;
            int one = targets[layer][ours];
            int two = other.targets[layer][theirs];
            score = Diagram.this.score(layer, ours) + other.score(layer, theirs);
            return one == 0 || two == 0 ? DEAD : (one - 1L) << 16 | (two - 1);
          }

          @Override
          public long score() {
            return score;
          }
        },
        mostEdges);
  }

  long score(int layer, int edge) {
    return scores[layer].length == 0 ? 0 : scores[layer][edge];
  }

  boolean allowsNothing() {
    return targets[0].length == 0;
  }

  long edges() {
    return Arrays.stream(targets).mapToLong(layer -> layer.length).sum();
  }

  /** The score of a row's path; {@link CostFunction#FORBIDDEN} if it has none. */
  long scoreOf(int[] row) {
    long sum = 0;
    for (int layer = 0, node = 1; layer < sizes.length; layer++) {
      int edge = (node - 1) * sizes[layer] + row[layer];
      node = targets[layer][edge];
      if (node == 0) {
        return CostFunction.FORBIDDEN;
      }
      sum += score(layer, edge);
    }
    return sum;
  }

  /** Room for what {@link #distances} finds. */
  double[][] newDistances() {
    double[][] distances = new double[sizes.length + 1][];
    Arrays.setAll(
        distances,
        layer -> new double[layer == sizes.length ? 2 : targets[layer].length / sizes[layer] + 1]);
    Arrays.stream(distances).forEach(layer -> layer[0] = Double.POSITIVE_INFINITY);
    return distances;
  }

  /** Finds each node's distance to the end, when each value of each layer also has a cost. */
  void distances(double[][] costs, double[][] distances) {
    for (int layer = sizes.length - 1; layer >= 0; layer--) {
      double[] here = distances[layer];
      double[] after = distances[layer + 1];
      char[] edges = targets[layer];
      long[] paid = scores[layer];
      double[] cost = costs[layer];
      for (int node = 1, edge = 0; node < here.length; node++) {
        double least = Double.POSITIVE_INFINITY;
        for (int value = 0; value < cost.length; value++, edge++) {
          least =
              Math.min(
                  least,
                  cost[value] + after[edges[edge]] + (paid.length == 0 ? 0 : (double) paid[edge]));
        }
        here[node] = least;
      }
    }
  }

  /** A shortest path, from the distances under the same costs. */
  int[] shortest(double[][] costs, double[][] distances) {
    int[] row = new int[sizes.length];
    for (int layer = 0, node = 1; layer < row.length; layer++) {
      int first = (node - 1) * sizes[layer];
      double least = Double.POSITIVE_INFINITY;
      for (int value = 0; value < sizes[layer]; value++) {
        double length =
            costs[layer][value]
                + distances[layer + 1][targets[layer][first + value]]
                + (double) score(layer, first + value);
        if (length < least) {
          least = length;
          row[layer] = value;
        }
      }
      node = targets[layer][first + row[layer]];
    }
    return row;
  }
}
