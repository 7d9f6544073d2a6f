package dev.tandem.algorithm.auto.owners;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds short paths of a diagram that also keep to some side rules. */
final class BeamSearch {
  private final Diagram main;

  /** The main diagram, and then those of the side rules. */
  private final Diagram[] all;

  private final int width;
  private final Numbering seen = new Numbering();

  /** For each layer and each partial row that is kept: the one that it extends, and its value. */
  private final int[][] parents;

  private final int[][] values;

  // The partial rows that are kept, and the candidates for the next layer: each one's node in
  // every diagram, its length, and its length plus the main diagram's distance to the end.

  private final char[] nodes;
  private final double[] lengths;
  private final char[] nextNodes;
  private final double[] nextLengths;
  private final double[] estimates;
  private final int[] origins;
  private final double[] sorted;

  BeamSearch(Diagram main, List<SideRule> sides, int width) {
    this.main = main;
    this.all =
        Stream.concat(Stream.of(main), sides.stream().map(side -> side.diagram))
            .toArray(Diagram[]::new);
    this.width = width;
    int candidates = width * Arrays.stream(main.sizes).max().orElseThrow();
    this.parents = new int[main.sizes.length][width];
    this.values = new int[main.sizes.length][width];
    this.nodes = new char[width * all.length];
    this.lengths = new double[width];
    this.nextNodes = new char[(candidates + 1) * all.length];
    this.nextLengths = new double[candidates];
    this.estimates = new double[candidates];
    this.origins = new int[candidates];
    this.sorted = new double[candidates];
  }

  /** In look-ups. */
  long work() {
    return 4L * width * all.length * Arrays.stream(main.sizes).sum();
  }

  /** The best row that it finds with a length below {@code limit}. */
  Optional<int[]> search(double[][] costs, double[][] distances, double limit) {
    Arrays.fill(nodes, 0, all.length, (char) 1);
    lengths[0] = 0;
    int kept = 1;
    for (int layer = 0; layer < costs.length && kept > 0; layer++) {
      seen.clear();
      for (int from = 0; from < kept; from++) {
        for (int value = 0; value < costs[layer].length; value++) {
          extend(
              layer, from, value, lengths[from] + costs[layer][value], distances[layer + 1], limit);
        }
      }
      kept = keepBest(layer);
    }
    if (kept == 0) {
      return Optional.empty();
    }
    int[] row = new int[costs.length];
    for (int layer = row.length - 1, at = 0; layer >= 0; at = parents[layer--][at]) {
      row[layer] = values[layer][at];
    }
    return Optional.of(row);
  }

  private void extend(
      int layer, int from, int value, double soFar, double[] distances, double limit) {
    int size = main.sizes[layer];
    int scratch = nextNodes.length - all.length;
    double length = soFar;
    long key = 0;
    for (int i = 0; i < all.length; i++) {
      int edge = (nodes[from * all.length + i] - 1) * size + value;
      char node = all[i].targets[layer][edge];
      length += (double) all[i].score(layer, edge);
      if (node == 0 || (i == 0 && length + distances[node] >= limit)) {
        return;
      }
      nextNodes[scratch + i] = node;
      // If two keys collide, a partial row is lost, as many are anyway.
      key = key * 1_000_003 + node;
    }
    int known = seen.size();
    int candidate = seen.of(key);
    if (candidate == known || length < nextLengths[candidate]) {
      System.arraycopy(nextNodes, scratch, nextNodes, candidate * all.length, all.length);
      nextLengths[candidate] = length;
      estimates[candidate] = length + distances[nextNodes[scratch]];
      origins[candidate] = from * size + value;
    }
  }

  private int keepBest(int layer) {
    double worst = Double.POSITIVE_INFINITY;
    if (seen.size() > width) {
      System.arraycopy(estimates, 0, sorted, 0, seen.size());
      Arrays.sort(sorted, 0, seen.size());
      worst = sorted[width - 1];
    }
    int kept = 0;
    for (int candidate = 0; candidate < seen.size() && kept < width; candidate++) {
      if (estimates[candidate] <= worst) {
        System.arraycopy(nextNodes, candidate * all.length, nodes, kept * all.length, all.length);
        lengths[kept] = nextLengths[candidate];
        parents[layer][kept] = origins[candidate] / main.sizes[layer];
        values[layer][kept++] = origins[candidate] % main.sizes[layer];
      }
    }
    return kept;
  }
}
