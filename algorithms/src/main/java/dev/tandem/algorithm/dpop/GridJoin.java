package dev.tandem.algorithm.dpop;

import dev.tandem.local.LocalProblem;
import dev.tandem.local.PairGrid;
import dev.tandem.problem.Constraint;
import java.util.Arrays;
import java.util.List;

/** The cells of a {@link Join}, for an agent that {@linkplain TreeNode#usesGrid uses a grid}. */
final class GridJoin {
  private final long[] allLeast;
  private final int[] allBest;

  /** Takes the children's tables, each of which has a cell for each of the agent's values. */
  GridJoin(TreeNode node, int parent, List<Addend.Flat> tables) {
    LocalProblem local = node.local();
    long[] own = new long[local.size()];
    tables.forEach(table -> Arrays.setAll(own, x -> own[x] + table.cells[x]));
    for (Constraint constraint : node.constraints()) {
      if (constraint.arity() == 1) {
        Addend.Evaluated.of(constraint, local, variable -> -1).addRow(new int[0], own, 0);
      }
    }
    List<Constraint> links = node.constraints().stream().filter(each -> each.arity() > 1).toList();
    allLeast = new long[(int) node.cells()];
    allBest = new int[allLeast.length];
    new PairGrid(local.scoring(), links, local.id(), parent, none -> 0)
        .minimiseRows(own, allLeast, allBest);
  }

  /** As {@link Join#run}. */
  void run(int[] values, long[] least, int[] best, int from, int to) {
    System.arraycopy(allLeast, values[0], least, from, to - from);
    System.arraycopy(allBest, values[0], best, from, to - from);
    values[0] = (values[0] + to - from) % allLeast.length;
  }
}
