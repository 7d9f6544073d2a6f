package dev.tandem.algorithm.dpop;

import dev.tandem.algorithm.dpop.Addend.Evaluated;
import dev.tandem.algorithm.dpop.Addend.Flat;
import dev.tandem.problem.Tabulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Adds up an agent's functions and minimises its own variable out, cell after cell.
 *
 * <p>The joined table is never built. The separator's fastest places form a <i>block</i> of cells.
 * A function of slower places only is added at its last place, to a row of partial sums that holds
 * for whole blocks. Constraints that lie within the block are summed once. So a cell usually costs
 * two rows: theirs, and a child's.
 */
final class Join {
  /** A block's constraints stay in the first-level cache. */
  static final int MOST_BLOCK_SCORES = 2048;

  private final int[] sizes;
  private final int rowLength;
  private final int blockPlace;
  private final int blockCells;

  /** Level 0 has the functions of no place; each slow place has a level; the block has the last. */
  private final Flat[][] flats;

  private final Evaluated[][] evaluated;
  private final long[][] sums;

  /**
   * For each of the block's flat functions: where its rows start in this block, and each cell's.
   */
  private final int[] starts;

  private final int[][] offsets;

  /**
   * Prepares a join.
   *
   * @param tables functions whose cells may change between runs
   * @param constraints functions that stay as they are
   * @param mostCells no block is larger, unless the fastest place is
   */
  Join(int[] sizes, int rowLength, List<Flat> tables, List<Addend> constraints, long mostCells) {
    this.sizes = sizes;
    this.rowLength = rowLength;
    // Evaluating a constraint is slow, so that is left to as slow a place as possible.
    int afterEvaluated =
        constraints.stream()
            .filter(Evaluated.class::isInstance)
            .mapToInt(a -> a.lastPlace() + 1)
            .max()
            .orElse(0);
    int cut = Footprint.cutVariables(sizes, Math.min(mostCells, MOST_BLOCK_SCORES / rowLength));
    blockPlace = Math.max(cut, Math.min(afterEvaluated, sizes.length - 1));
    blockCells = (int) Footprint.cellsFrom(sizes, blockPlace);
    List<Addend> addends = withBlockSummed(constraints);
    addends.addAll(tables);
    int levels = blockPlace + 2;
    flats = new Flat[levels][];
    evaluated = new Evaluated[levels][];
    sums = new long[levels][];
    Map<Integer, List<Addend>> byLevel =
        addends.stream()
            .collect(Collectors.groupingBy(a -> Math.min(a.lastPlace(), blockPlace) + 1));
    for (int level = 0; level < levels; level++) {
      List<Addend> here = byLevel.getOrDefault(level, List.of());
      flats[level] = here.stream().filter(Flat.class::isInstance).toArray(Flat[]::new);
      evaluated[level] =
          here.stream().filter(Evaluated.class::isInstance).toArray(Evaluated[]::new);
      sums[level] = level > 0 && here.isEmpty() ? sums[level - 1] : new long[rowLength];
    }
    offsets = Arrays.stream(flats[levels - 1]).map(this::offsetsOf).toArray(int[][]::new);
    starts = new int[offsets.length];
  }

  private List<Addend> withBlockSummed(List<Addend> constraints) {
    List<Addend> others = new ArrayList<>();
    Flat sum = new Flat(IntStream.range(blockPlace, sizes.length).toArray(), sizes, rowLength);
    for (Addend addend : constraints) {
      if (addend instanceof Flat flat && flat.lastPlace() >= 0 && flat.places[0] >= blockPlace) {
        if (sum.cells.length == 0) {
          sum.cells = new long[blockCells * rowLength];
          others.add(sum);
        }
        int[] rows = offsetsOf(flat);
        for (int i = 0; i < sum.cells.length; i++) {
          sum.cells[i] += flat.cells[rows[i / rowLength] + i % rowLength];
        }
      } else {
        others.add(addend);
      }
    }
    return others;
  }

  private int[] offsetsOf(Flat flat) {
    int[] values = new int[sizes.length];
    int[] rows = new int[blockCells];
    for (int cell = 0; cell < rows.length; cell++) {
      rows[cell] = flat.rowAt(values);
      Tabulation.advance(values, sizes);
    }
    return rows;
  }

  /**
   * Computes consecutive cells: the least sum of each, and the first of the agent's values with it.
   *
   * @param values the separator's values at the first cell; it is left at the cell after the last
   */
  void run(int[] values, long[] least, int[] best, int from, int to) {
    int first = (int) Footprint.cellAt(sizes, values, blockPlace);
    int changed = -1;
    for (int cell = from; cell < to; first = 0) {
      setBlockValues(values, 0);
      for (int level = changed + 1; level <= blockPlace; level++) {
        sumSlowLevel(level, values);
      }
      for (int i = 0; i < starts.length; i++) {
        starts[i] = flats[blockPlace + 1][i].rowAt(values);
      }
      int count = Math.min(blockCells - first, to - cell);
      if (evaluated[blockPlace + 1].length == 0 && starts.length == 2) {
        runTwo(first, count, least, best, cell);
      } else {
        runAny(values, first, count, least, best, cell);
      }
      cell += count;
      setBlockValues(values, first + count);
      if (first + count == blockCells) {
        for (changed = blockPlace - 1; changed >= 0 && ++values[changed] == sizes[changed]; ) {
          values[changed--] = 0;
        }
      }
    }
  }

  private void setBlockValues(int[] values, int cellInBlock) {
    for (int place = sizes.length - 1, rest = cellInBlock; place >= blockPlace; place--) {
      values[place] = rest % sizes[place];
      rest /= sizes[place];
    }
  }

  private void sumSlowLevel(int level, int[] values) {
    long[] sum = sums[level];
    if (level == 0) {
      Arrays.fill(sum, 0);
    } else if (sum != sums[level - 1]) {
      System.arraycopy(sums[level - 1], 0, sum, 0, rowLength);
    }
    for (Flat flat : flats[level]) {
      add(sum, flat.cells, flat.rowAt(values), sum);
    }
    for (Evaluated addend : evaluated[level]) {
      addend.addRow(values, sum, 0);
    }
  }

  private static void add(long[] row, long[] cells, int start, long[] sum) {
    for (int x = 0; x < sum.length; x++) {
      sum[x] = row[x] + cells[start + x];
    }
  }

  private void runTwo(int first, int count, long[] least, int[] best, int cell) {
    long[] base = sums[blockPlace];
    long[] one = flats[blockPlace + 1][0].cells;
    long[] other = flats[blockPlace + 1][1].cells;
    int[] oneRows = offsets[0];
    int[] otherRows = offsets[1];
    int oneStart = starts[0];
    int otherStart = starts[1];
    for (int i = 0; i < count; i++) {
      int a = oneStart + oneRows[first + i];
      int b = otherStart + otherRows[first + i];
      long lowest = base[0] + one[a] + other[b];
      int choice = 0;
      for (int x = 1; x < base.length; x++) {
        // Without a branch, which random costs would mispredict. Scores have a bit to spare.
        long rise = base[x] + one[a + x] + other[b + x] - lowest;
        long isLower = rise >> 63;
        lowest += rise & isLower;
        choice += (x - choice) & (int) isLower;
      }
      least[cell + i] = lowest;
      best[cell + i] = choice;
    }
  }

  private void runAny(int[] values, int first, int count, long[] least, int[] best, int cell) {
    Flat[] here = flats[blockPlace + 1];
    long[] sum = sums[blockPlace + 1];
    for (int i = 0; i < count; i++) {
      long[] row = sums[blockPlace];
      for (int f = 0; f < here.length; f++) {
        add(row, here[f].cells, starts[f] + offsets[f][first + i], sum);
        row = sum;
      }
      for (Evaluated addend : evaluated[blockPlace + 1]) {
        System.arraycopy(row, 0, sum, 0, rowLength);
        row = sum;
        // The block is then the fastest place alone.
        values[blockPlace] = first + i;
        addend.addRow(values, sum, 0);
      }
      long lowest = row[0];
      int choice = 0;
      for (int x = 1; x < row.length; x++) {
        long isLower = (row[x] - lowest) >> 63;
        lowest += (row[x] - lowest) & isLower;
        choice += (x - choice) & (int) isLower;
      }
      least[cell + i] = lowest;
      best[cell + i] = choice;
    }
  }
}
