package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A cost for every tuple; the last position varies fastest. */
@API(status = INTERNAL)
public final class DenseTable extends ShapedFunction implements CostFunction {
  private final long[] costs;
  private final Bounds bounds;
  private final @Nullable CostFunction remainder;

  /** Takes over both arrays. */
  public DenseTable(int[] sizes, int scale, long[] costs) {
    this(sizes, scale, costs, null);
  }

  public DenseTable(int[] sizes, int scale, long[] costs, @Nullable CostFunction remainder) {
    super(sizes, scale);
    double cells = 1;
    for (int size : sizes) {
      cells *= size;
    }
    if (cells != costs.length) {
      throw new InputException(
          "a table over domains of " + Arrays.toString(sizes) + " has " + costs.length + " costs");
    }
    this.remainder = remainder;
    this.costs = costs;
    this.bounds = Bounds.of(costs, 0);
  }

  @Override
  public long cost(int[] tuple) {
    int cell = 0;
    for (int i = 0; i < sizes.length; i++) {
      cell = cell * sizes[i] + tuple[i];
    }
    return costs[cell];
  }

  @Override
  public Bounds bounds() {
    return bounds;
  }

  public long[] costs() {
    return costs;
  }

  @Override
  public Optional<CostFunction> remainder() {
    return Optional.ofNullable(remainder);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof DenseTable that
        && scale == that.scale
        && Objects.equals(remainder, that.remainder)
        && Arrays.equals(sizes, that.sizes)
        && Arrays.equals(costs, that.costs);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(sizes) * 31 + Arrays.hashCode(costs);
  }
}
