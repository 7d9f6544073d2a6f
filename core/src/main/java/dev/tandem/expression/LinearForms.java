package dev.tandem.expression;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Reads steps of an expression as sums of multiples of other steps. */
final class LinearForms {
  static final int NO_POSITION = -1;
  static final int SEVERAL_POSITIONS = -2;

  /** The most values of steps that are worked out in advance. */
  private static final long MOST_VALUES = 1 << 23;

  /**
   * A constant, plus a term for each of some positions, plus multiples of steps that are neither.
   * Values that are no finite numbers show as NaN or as infinities.
   */
  static final class Form {
    double constant;

    /** Whether every number on the way was whole, so that no order of adding them can round. */
    boolean exact = true;

    final SortedMap<Integer, double[]> terms = new TreeMap<>();
    final SortedMap<Integer, Double> others = new TreeMap<>();

    boolean isFinite() {
      return Double.isFinite(constant)
          && terms.values().stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
    }
  }

  private final List<Instruction> steps;
  private final int[] sizes;
  private final int[] positions;

  private final Expression expression;

  /** For each value index, every step's value when all variables take it, or their last value. */
  private final Map<Integer, double[]> values = new HashMap<>();

  LinearForms(Expression expression) {
    this.expression = expression;
    steps = expression.steps();
    sizes = expression.sizes();
    positions = new int[steps.size()];
    for (int i = 0; i < positions.length; i++) {
      Instruction step = steps.get(i);
      int position = step.operation() == Operation.INPUT ? step.position() : NO_POSITION;
      for (int operand : step.operands) {
        int its = positions[operand];
        position =
            position == NO_POSITION || position == its
                ? its
                : its == NO_POSITION ? position : SEVERAL_POSITIONS;
      }
      positions[i] = position;
    }
  }

  private double[] valuesAt(int index) {
    return values.computeIfAbsent(
        index,
        unused ->
            expression.evaluateSteps(
                Arrays.stream(sizes).map(size -> Math.min(index, size - 1)).toArray()));
  }

  private static int largestSize(Expression expression) {
    return Arrays.stream(expression.sizes()).max().orElse(1);
  }

  static boolean canRead(Expression expression) {
    return (long) largestSize(expression) * expression.steps().size() <= MOST_VALUES;
  }

  Instruction step(int step) {
    return steps.get(step);
  }

  /** The one position that a step depends on, if there is just one. */
  int positionOf(int step) {
    return positions[step];
  }

  /** The value of a step that depends on no position; otherwise NaN. */
  double constantOf(int step) {
    return positions[step] == NO_POSITION ? valuesAt(0)[step] : Double.NaN;
  }

  /** The values of a step that depends on one position. */
  double[] valuesOf(int step) {
    return IntStream.range(0, sizes[positions[step]])
        .mapToDouble(index -> valuesAt(index)[step])
        .toArray();
  }

  /** Expands a sum of multiples of steps. */
  Form expand(Map<Integer, Double> multiples) {
    Form form = new Form();
    split(multiples, false, (step, factor) -> form.exact &= isWhole(factor))
        .forEach(
            (step, factor) -> {
              if (positions[step] == NO_POSITION) {
                form.exact &= isWhole(constantOf(step));
                form.constant += factor * constantOf(step);
              } else if (positions[step] != SEVERAL_POSITIONS) {
                double[] its = valuesOf(step);
                form.exact &= Arrays.stream(its).allMatch(LinearForms::isWhole);
                double[] term =
                    form.terms.computeIfAbsent(positions[step], p -> new double[its.length]);
                Arrays.setAll(term, index -> term[index] + factor * its[index]);
              } else {
                form.others.put(step, factor);
              }
            });
    return form;
  }

  /** The same sum, as multiples of steps that are no sums of several positions, earliest first. */
  SortedMap<Integer, Double> summands(Map<Integer, Double> multiples) {
    return split(multiples, false, (step, factor) -> {}).descendingMap();
  }

  /** As {@link #summands}, but sums of one position are split too. */
  SortedMap<Integer, Double> smallestSummands(Map<Integer, Double> multiples) {
    return split(multiples, true, (step, factor) -> {}).descendingMap();
  }

  /** Latest steps go first, so each is split, and shown to {@code met}, once. */
  private NavigableMap<Integer, Double> split(
      Map<Integer, Double> multiples, boolean fully, BiConsumer<Integer, Double> met) {
    TreeMap<Integer, Double> left = new TreeMap<>(multiples);
    NavigableMap<Integer, Double> summands = new TreeMap<>(Comparator.reverseOrder());
    while (!left.isEmpty()) {
      Map.Entry<Integer, Double> latest = left.pollLastEntry();
      int step = latest.getKey();
      double factor = latest.getValue();
      met.accept(step, factor);
      boolean open = fully ? positions[step] != NO_POSITION : positions[step] == SEVERAL_POSITIONS;
      if (!open || !split(steps.get(step), factor, left)) {
        summands.put(step, factor);
      }
    }
    return summands;
  }

  private static boolean isWhole(double number) {
    return number == Math.rint(number) && Math.abs(number) < 0x1p40;
  }

  private boolean split(Instruction step, double factor, Map<Integer, Double> left) {
    int[] operands = step.operands;
    Operation operation = step.operation();
    if (operation == Operation.ADD || operation == Operation.SUBTRACT) {
      left.merge(operands[0], factor, Double::sum);
      left.merge(operands[1], operation == Operation.ADD ? factor : -factor, Double::sum);
      return true;
    }
    if (operation != Operation.MULTIPLY && operation != Operation.DIVIDE) {
      return false;
    }
    int fixed = operation == Operation.MULTIPLY && positions[operands[0]] == NO_POSITION ? 0 : 1;
    double constant = constantOf(operands[fixed]);
    if (!Double.isFinite(constant) || constant == 0) {
      return false;
    }
    double scaled = operation == Operation.MULTIPLY ? factor * constant : factor / constant;
    left.merge(operands[1 - fixed], scaled, Double::sum);
    return true;
  }
}
