package dev.tandem.format.dimacs;

import dev.tandem.format.cost.TableCost;
import dev.tandem.format.cost.TupleList;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Domain;
import dev.tandem.problem.EdgeConstraints;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The edges that a file lists, and the colouring problem that they make. */
final class EdgeSet {
  private final TextFile file;
  private LongStream.Builder edges = LongStream.builder();
  private IntStream.Builder lines = IntStream.builder();

  /** For each vertex, how many edges go to higher ones. */
  private int[] upward = new int[16];

  private long listed;
  private long highest;
  private boolean hasZero;

  EdgeSet(TextFile file) {
    this.file = file;
  }

  /** Adds an edge between two vertices, neither of them negative. */
  void add(long one, long other, int line) {
    long low = Math.min(one, other);
    long high = Math.max(one, other);
    Limits.VARIABLES.check(high);
    Limits.CONSTRAINTS.check(++listed);
    highest = Math.max(highest, high);
    hasZero |= low == 0;
    if (low == high) {
      file.note(line, "loop", "an edge from a vertex to itself is ignored");
    } else {
      edges.add(EdgeConstraints.pack((int) low, (int) high));
      lines.add(line);
      if (low >= upward.length) {
        upward = Arrays.copyOf(upward, 2 * (int) low);
      }
      upward[(int) low]++;
    }
  }

  /** How many edges were added, with repeats and loops. */
  long listed() {
    return listed;
  }

  long highest() {
    return highest;
  }

  /** The number of the first vertex: 0 if an edge names it, and else 1. */
  int first() {
    return hasZero ? 0 : 1;
  }

  /** Ends the set. An edge whose ends share a colour costs 1, however often it was added. */
  ProblemBuilder coloring(String name, long lastVertex, int colors) {
    int first = first();
    return coloring(name, lastVertex - first + 1, index -> Integer.toString(index + first), colors);
  }

  /** The same, with a name for each vertex by its place among them. */
  ProblemBuilder coloring(String name, long vertices, IntFunction<String> vertexName, int colors) {
    long[] all = byLowerVertex();
    int[] firstLines = new int[all.length];
    int distinct = 0;
    for (int low = 0; low < upward.length; low++) {
      int end = low + 1 < upward.length ? upward[low + 1] : all.length;
      Arrays.sort(all, upward[low], end);
      for (int i = upward[low]; i < end; i++) {
        long edge = EdgeConstraints.pack(low, (int) (all[i] >>> Integer.SIZE));
        if (distinct == 0 || all[distinct - 1] != edge) {
          firstLines[distinct] = (int) all[i];
          all[distinct++] = edge;
        }
      }
    }
    ProblemBuilder problem = Problem.builder(name, Objective.MIN);
    Domain domain = Domain.range(0, colors - 1L);
    for (int index = 0; index < vertices; index++) {
      problem.variable(vertexName.apply(index), domain);
    }
    return problem.edges(
        new EdgeConstraints(
            all, firstLines, file.name(), distinct, first(), vertexName, clash(colors)));
  }

  /**
   * Each edge's higher vertex packed with its line, in runs by its lower vertex. Afterwards {@code
   * upward} says where each run starts.
   */
  private long[] byLowerVertex() {
    for (int low = 1; low < upward.length; low++) {
      upward[low] += upward[low - 1];
    }
    long[] all = new long[upward[upward.length - 1]];
    PrimitiveIterator.OfInt line = lines.build().iterator();
    edges
        .build()
        .forEach(
            edge ->
                all[--upward[(int) (edge >>> Integer.SIZE)]] =
                    EdgeConstraints.pack((int) edge, line.nextInt()));
    edges = LongStream.builder();
    lines = IntStream.builder();
    return all;
  }

  private CostFunction clash(int colors) {
    TupleList equal = new TupleList(file, new int[] {colors, colors});
    for (int color = 0; color < colors; color++) {
      equal.add(new int[] {color, color}, new TableCost(1, 0), 0);
    }
    return equal.buildShared(TableCost.ZERO);
  }
}
