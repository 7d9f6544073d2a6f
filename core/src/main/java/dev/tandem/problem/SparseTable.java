package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Listed tuples with their costs, and a default for the rest. Its size follows the list. */
@API(status = INTERNAL)
public final class SparseTable extends ShapedFunction implements CostFunction {
  private final int[] tuples;
  private final long[] costs;
  private final long defaultCost;
  private final Bounds bounds;
  private final @Nullable CostFunction remainder;

  /** An open-addressed index: a row number plus one, or zero where empty. */
  private final int[] index;

  /** Takes over the arrays. {@code tuples} holds distinct tuples end to end, one for each cost. */
  public SparseTable(int[] sizes, int scale, int[] tuples, long[] costs, long defaultCost) {
    this(sizes, scale, tuples, costs, defaultCost, null);
  }

  public SparseTable(
      int[] sizes,
      int scale,
      int[] tuples,
      long[] costs,
      long defaultCost,
      @Nullable CostFunction remainder) {
    super(sizes, scale);
    if ((long) costs.length * sizes.length != tuples.length) {
      throw new InputException("a table's tuples and costs differ in number");
    }
    for (int i = 0; i < tuples.length; i++) {
      if (tuples[i] < 0 || tuples[i] >= sizes[i % sizes.length]) {
        throw new InputException("a table lists a value outside its domain: " + tuples[i]);
      }
    }
    this.remainder = remainder;
    this.tuples = tuples;
    this.costs = costs;
    this.defaultCost = defaultCost;
    this.bounds = Bounds.of(costs, defaultCost);
    this.index = new int[Integer.highestOneBit(costs.length + 1) * 4];
    for (int row = 0; row < costs.length; row++) {
      int place = find(tuples, row * sizes.length);
      if (index[place] != 0) {
        throw new InputException("a table lists " + Arrays.toString(tuple(row)) + " twice");
      }
      index[place] = row + 1;
    }
  }

  private int find(int[] source, int from) {
    int arity = sizes.length;
    long hash = 0;
    for (int i = 0; i < arity; i++) {
      hash = (Long.rotateLeft(hash, 29) + source[from + i] + 1) * 0x9E3779B97F4A7C15L;
    }
    for (int place = (int) (hash >>> 33); ; place++) {
      place &= index.length - 1;
      int start = (index[place] - 1) * arity;
      if (index[place] == 0
          || Arrays.equals(tuples, start, start + arity, source, from, from + arity)) {
        return place;
      }
    }
  }

  /** The number of listed tuples. */
  public int rows() {
    return costs.length;
  }

  /** A copy of a listed tuple. */
  public int[] tuple(int row) {
    return Arrays.copyOfRange(tuples, row * sizes.length, (row + 1) * sizes.length);
  }

  public long defaultCost() {
    return defaultCost;
  }

  @Override
  public long cost(int[] tuple) {
    int row = index[find(tuple, 0)];
    return row == 0 ? defaultCost : costs[row - 1];
  }

  @Override
  public Bounds bounds() {
    return bounds;
  }

  @Override
  public Optional<CostFunction> remainder() {
    return Optional.ofNullable(remainder);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SparseTable that
        && scale == that.scale
        && Objects.equals(remainder, that.remainder)
        && defaultCost == that.defaultCost
        && Arrays.equals(sizes, that.sizes)
        && Arrays.equals(tuples, that.tuples)
        && Arrays.equals(costs, that.costs);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(tuples) * 31 + Arrays.hashCode(costs);
  }
}
