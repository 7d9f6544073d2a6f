package dev.tandem.problem;

import dev.tandem.proto.v1.Function;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;

/** Cost functions to and from their wire form. */
public final class FunctionCodec {
  private FunctionCodec() {}

  public static Function encode(CostFunction function) {
    Function.Builder wire = Function.newBuilder().setScale(function.scale());
    for (int i = 0; i < function.arity(); i++) {
      wire.addSizes(function.size(i));
    }
    if (function instanceof DenseTable table) {
      Function.Dense.Builder dense = wire.getDenseBuilder();
      for (long cost : table.costs()) {
        dense.addCosts(cost);
      }
    } else if (function instanceof SparseTable table) {
      Function.Sparse.Builder sparse = wire.getSparseBuilder().setDefaultCost(table.defaultCost());
      for (int row = 0; row < table.rows(); row++) {
        int[] tuple = table.tuple(row);
        for (int value : tuple) {
          sparse.addTuples(value);
        }
        sparse.addCosts(table.cost(tuple));
      }
    } else if (function instanceof Formula formula) {
      wire.setComputed(computed(formula));
    }
    return wire.build();
  }

  private static Function.Computed.Builder computed(Formula formula) {
    Function.Computed.Builder wire =
        Function.Computed.newBuilder()
            .addAllTexts(formula.expression().texts())
            .setOrigin(formula.origin())
            .setMaximize(formula.objective() == Objective.MAX)
            .setMin(formula.bounds().min())
            .setMax(formula.bounds().max())
            .setHard(formula.bounds().hard());
    for (Step step : formula.expression().steps()) {
      Function.Step.Builder added =
          wire.addStepsBuilder().setOperation(step.operation().name()).setPosition(step.position());
      Arrays.stream(step.operands).forEach(added::addOperands);
      Arrays.stream(step.values).mapToLong(Double::doubleToRawLongBits).forEach(added::addValues);
    }
    return wire;
  }

  /** Throws {@link InputException} if the function is malformed. */
  public static CostFunction decode(Function wire) {
    int[] sizes = ints(wire.getSizesList());
    if (wire.getScale() < 0
        || wire.getScale() > Tabulation.MOST_PLACES
        || Arrays.stream(sizes).anyMatch(size -> size < 1)) {
      throw new InputException("a cost function has an impossible scale or domain size");
    }
    return switch (wire.getBodyCase()) {
      case DENSE ->
          new DenseTable(
              sizes,
              wire.getScale(),
              longs(wire.getDense().getCostsCount(), wire.getDense()::getCosts));
      case SPARSE ->
          new SparseTable(
              sizes,
              wire.getScale(),
              ints(wire.getSparse().getTuplesList()),
              longs(wire.getSparse().getCostsCount(), wire.getSparse()::getCosts),
              wire.getSparse().getDefaultCost());
      case COMPUTED -> formula(sizes, wire.getScale(), wire.getComputed());
      case BODY_NOT_SET -> throw new InputException("a cost function of an unknown kind");
    };
  }

  private static Formula formula(int[] sizes, int scale, Function.Computed wire) {
    if (wire.getMin() > 0 || wire.getMax() < 0) {
      throw new InputException("a formula's bounds must include zero");
    }
    List<Step> steps = wire.getStepsList().stream().map(FunctionCodec::step).toList();
    return new Formula(
        wire.getOrigin(),
        new Expression(sizes, steps, wire.getTextsList()),
        wire.getMaximize() ? Objective.MAX : Objective.MIN,
        scale,
        new CostFunction.Bounds(wire.getMin(), wire.getMax(), wire.getHard()));
  }

  private static Step step(Function.Step wire) {
    Operation operation;
    try {
      operation = Operation.valueOf(wire.getOperation());
    } catch (IllegalArgumentException e) {
      throw new InputException("an expression has an operation of an unknown kind", e);
    }
    double[] values = wire.getValuesList().stream().mapToDouble(Double::longBitsToDouble).toArray();
    return new Step(operation, ints(wire.getOperandsList()), wire.getPosition(), values);
  }

  private static int[] ints(List<Integer> values) {
    int[] unboxed = new int[values.size()];
    for (int i = 0; i < unboxed.length; i++) {
      unboxed[i] = values.get(i);
    }
    return unboxed;
  }

  private static long[] longs(int count, IntToLongFunction field) {
    long[] values = new long[count];
    Arrays.setAll(values, field);
    return values;
  }
}
