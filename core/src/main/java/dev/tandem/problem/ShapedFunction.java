package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** The domain sizes and scale of a {@link CostFunction} that is given them. */
@API(status = INTERNAL)
public abstract class ShapedFunction {
  protected final int[] sizes;
  protected final int scale;

  protected ShapedFunction(int[] sizes, int scale) {
    this.sizes = sizes;
    this.scale = scale;
  }

  public final int arity() {
    return sizes.length;
  }

  public final int size(int position) {
    return sizes[position];
  }

  public final int scale() {
    return scale;
  }
}
