package dev.tandem.format.dimacs;

import dev.tandem.format.text.TextFile;
import dev.tandem.format.text.Words;
import dev.tandem.problem.EdgeConstraints;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A graph as METIS writes it: the counts, and then a line of neighbours for each vertex. No word
 * marks such a file, so it is known by its shape, in which each edge is listed from both ends.
 */
final class MetisGraph {
  /** A vertex's neighbours, and its place if blank lines count as vertices that have none. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Row(int place, int line, int[] neighbors) {}

  private final Words words;
  private final List<Row> rows = new ArrayList<>();
  private long vertices;
  private long declaredEdges;
  private long leadingWeights;
  private boolean edgeWeights;
  private boolean onlyPairs = true;
  private int comments;
  private int first = 1;

  private MetisGraph(Words words) {
    this.words = words;
  }

  /** The graph, if the whole file has this shape. */
  static Optional<MetisGraph> recognise(TextFile file) {
    return file.read(
        text -> {
          MetisGraph graph = new MetisGraph(new Words(text));
          try {
            boolean whole = graph.header() && graph.rows() && graph.isSymmetric();
            return whole ? Optional.of(graph) : Optional.empty();
          } catch (InputException otherShape) {
            return Optional.empty();
          }
        });
  }

  private boolean hasLine() throws IOException {
    for (; "%#cC".indexOf(words.upcoming()) >= 0; comments++) {
      words.skipLine();
    }
    return words.upcoming() >= 0;
  }

  private long optional(long otherwise) throws IOException {
    return words.moreOnLine() ? words.integer("a number") : otherwise;
  }

  private boolean header() throws IOException {
    hasLine();
    vertices = words.integer("a count");
    declaredEdges = optional(-1);
    // Three digits say whether there are sizes of vertices, weights of vertices, weights of edges.
    long flags = optional(0);
    long weightsPerVertex = optional(1);
    edgeWeights = flags % 10 == 1;
    leadingWeights = flags / 100 + flags / 10 % 10 * weightsPerVertex;
    onlyPairs = flags == 0;
    return vertices >= 1
        && vertices <= Limits.VARIABLES.most()
        && declaredEdges >= 1
        && declaredEdges <= Limits.CONSTRAINTS.most()
        && Long.toString(flags).matches("[01]{1,3}")
        && !words.moreOnLine();
  }

  private boolean rows() throws IOException {
    int start = words.line() - comments;
    long left = 2 * declaredEdges;
    while (hasLine()) {
      IntStream.Builder neighbors = IntStream.builder();
      long count = 0;
      do {
        long number = words.integer("a number");
        long after = count++ - leadingWeights;
        if (after >= 0 && !(edgeWeights && after % 2 == 1)) {
          if (number < 0 || number > vertices || --left < 0) {
            return false;
          }
          first = number == 0 ? 0 : first;
          neighbors.add((int) number);
        }
      } while (words.moreOnLine());
      onlyPairs &= count == 2;
      rows.add(
          new Row(words.line() - comments - start - 1, words.line(), neighbors.build().toArray()));
      if (rows.size() > vertices) {
        return false;
      }
    }
    return left == 0;
  }

  /** With a line of numbers for every vertex, blank lines are only spacing. */
  private int vertexOf(int row) {
    return first + (rows.size() == vertices ? row : rows.get(row).place);
  }

  private boolean isSymmetric() {
    LongStream.Builder listed = LongStream.builder();
    for (int i = 0; i < rows.size(); i++) {
      int vertex = vertexOf(i);
      for (int neighbor : rows.get(i).neighbors) {
        if (neighbor == vertex || neighbor >= first + vertices) {
          return false;
        }
        listed.add(EdgeConstraints.pack(vertex, neighbor));
      }
    }
    long[] arcs = listed.build().toArray();
    Arrays.sort(arcs);
    return Arrays.stream(arcs)
        .allMatch(arc -> Arrays.binarySearch(arcs, Long.rotateLeft(arc, Integer.SIZE)) >= 0);
  }

  /** Whether the file would also pass for a list of edges that is another graph. */
  boolean isAmbiguous() {
    // Three lines of two neighbours make a triangle in either reading.
    return onlyPairs && rows.size() > 3;
  }

  /** Adds the edges to a set, and returns the number of the last vertex. */
  long addTo(EdgeSet edges, TextFile file) {
    for (int i = 0; i < rows.size(); i++) {
      for (int neighbor : rows.get(i).neighbors) {
        if (vertexOf(i) < neighbor) {
          edges.add(vertexOf(i), neighbor, rows.get(i).line);
        }
      }
    }
    file.note(
        0,
        "metis",
        "read as a METIS graph, whose lines list the neighbours of vertices %d to %d%s"
            .formatted(
                first,
                vertices - 1 + first,
                edgeWeights || leadingWeights > 0 ? ". Its weights are ignored" : ""));
    return vertices - 1 + first;
  }
}
