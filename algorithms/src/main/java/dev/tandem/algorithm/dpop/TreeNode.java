package dev.tandem.algorithm.dpop;

import dev.tandem.local.LocalProblem;
import dev.tandem.local.PairGrid;
import dev.tandem.local.View;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Tuples;
import dev.tandem.proto.v1.DpopLetter.Notice;
import java.util.List;

/**
 * An agent's place in a pseudo-tree, and the memory that it needs there.
 *
 * @param cells the size of the table that it sends its parent
 * @param width the number of variables in that table, which are its separator
 * @param constraints those that it adds to its children's tables
 */
record TreeNode(
    LocalProblem local, long cells, int width, List<Child> children, List<Constraint> constraints) {
  /** Larger constraints are evaluated as they are needed. */
  private static final int MOST_TABULATED = 1 << 16;

  /** Unless they are read this often, and are no larger than this. */
  private static final int MANY_READS = 16;

  private static final int MOST_TABULATED_FOR_MANY_READS = 1 << 20;

  /** A smaller join goes through its combinations in a moment. */
  private static final int LEAST_WORK_FOR_A_GRID = 1 << 22;

  /** A child, with the notice that lists its separator. */
  record Child(int id, Notice notice) {
    long cells() {
      return notice.getSizesList().stream().mapToLong(size -> size).reduce(1, Footprint::times);
    }
  }

  /** The score of its constraints under a view. */
  long score(View view) {
    long score = 0;
    for (Constraint constraint : constraints) {
      int[] tuple = new int[constraint.arity()];
      for (int at = 0; at < tuple.length; at++) {
        int slot = local.slotOf(constraint.variable(at));
        tuple[at] = slot < 0 ? view.value() : view.neighborValue(slot);
      }
      score += local.scoring().score(constraint.function(), constraint.function().cost(tuple));
    }
    return score;
  }

  /** The combinations of values that the join goes through. */
  long work() {
    return usesGrid() ? 4 * (cells + local.size()) : Footprint.times(cells, local.size());
  }

  /** Whether only constraints that a {@link PairGrid} is quick for join it to its one parent. */
  boolean usesGrid() {
    return width == 1
        && Footprint.times(cells, local.size()) > LEAST_WORK_FOR_A_GRID
        && children.stream().allMatch(child -> child.cells() == local.size())
        && constraints.stream()
            .allMatch(
                each ->
                    each.arity() == 1
                        || (each.arity() == 2
                            && cellsOf(each) > local.size()
                            && PairGrid.isQuickFor(each)));
  }

  /** Whether the join copies a constraint to a flat table, which pays if it reads it again. */
  boolean tabulates(Constraint constraint, long sliceCells) {
    long size = cellsOf(constraint);
    long work = Footprint.times(cells, local.size());
    long most = size <= work / MANY_READS ? MOST_TABULATED_FOR_MANY_READS : MOST_TABULATED;
    return size < work && size <= Math.min(most, sliceCells);
  }

  private static long cellsOf(Constraint constraint) {
    return Footprint.cellsFrom(Tuples.sizes(constraint.function()), 0);
  }

  /** The best value for each cell, which is kept until the values come down. */
  long choiceBytes() {
    return Footprint.times(cells, BestValues.bytesEach(local.size()));
  }

  /** The most that this agent holds or has on its way, if no slice has more than so many cells. */
  long bytes(long sliceCells) {
    long sent = Math.min(Math.min(cells, sliceCells), Footprint.WINDOW * Footprint.PIECE);
    long held = Footprint.plus(joinBytes(sliceCells), sent * Long.BYTES);
    return Footprint.plus(held, cells <= sliceCells || width == 1 ? choiceBytes() : 0);
  }

  /**
   * The most that whole tables take at one time in this subtree, without the best values. A table
   * is dropped once it has been joined, and the join starts when the children's are over.
   */
  long peakBytes() {
    long below =
        children.stream().mapToLong(c -> c.notice().getPeakBytes()).reduce(0, Footprint::plus);
    return Math.max(below, Footprint.plus(joinBytes(Footprint.HUGE), Footprint.ofTable(cells)));
  }

  private long joinBytes(long sliceCells) {
    long piece = Math.min(Math.min(cells, sliceCells), Footprint.PIECE);
    long block =
        Math.min(
            work(), Math.min(Footprint.times(sliceCells, local.size()), Join.MOST_BLOCK_SCORES));
    long bytes =
        ((width + 2L) * local.size() + block) * Long.BYTES + piece * (Long.BYTES + Integer.BYTES);
    bytes += usesGrid() ? cells * (Long.BYTES + Integer.BYTES) : 0;
    for (Child child : children) {
      long slice = Math.min(child.cells(), Math.max(sliceCells, local.size()));
      bytes = Footprint.plus(bytes, Footprint.ofTable(slice));
    }
    for (Constraint constraint : constraints) {
      bytes += tabulates(constraint, sliceCells) ? cellsOf(constraint) * Long.BYTES : 0;
    }
    return bytes;
  }
}
