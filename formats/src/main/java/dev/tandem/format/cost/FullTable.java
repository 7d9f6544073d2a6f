package dev.tandem.format.cost;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.text.TextFile;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Tuples;
import org.apiguardian.api.API;

/**
 * A table that a file gives as the cost of every tuple in turn, the last variable changing fastest.
 * It takes memory only as its costs arrive.
 */
@API(status = INTERNAL)
public final class FullTable {
  private final int[] sizes;
  private final int cells;
  private final TupleList costs;
  private final int[] cell = {0};

  /** Takes over {@code sizes}, the sizes of the domains. */
  public FullTable(TextFile file, int[] sizes) {
    Limits.TUPLES.check((long) TupleList.cells(sizes));
    this.sizes = sizes;
    this.cells = (int) TupleList.cells(sizes);
    this.costs = new TupleList(file, new int[] {cells});
  }

  /** The number of costs that it takes. */
  public int cells() {
    return cells;
  }

  /** Adds the cost of the next tuple. */
  public void add(TableCost cost, int line) {
    if (cell[0] == cells) {
      throw new InputException("it lists more costs than its " + cells + " tuples");
    }
    costs.add(cell, cost, line);
    cell[0]++;
  }

  public CostFunction build() {
    DenseTable flat = (DenseTable) costs.build(null);
    return new DenseTable(
        sizes,
        flat.scale(),
        flat.costs(),
        flat.remainder()
            .map(rest -> new DenseTable(sizes, rest.scale(), Tuples.costs(rest)))
            .orElse(null));
  }
}
