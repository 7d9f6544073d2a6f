package dev.tandem.expression;

import java.util.Arrays;
import java.util.List;

/** Bounds how far each step, computed in doubles, can be from its value in exact decimals. */
final class RoundingErrors {
  /** Halves, quarters and so on are exact in both, up to so many binary places. */
  private static final int MOST_BITS = 9;

  private static final int INEXACT = MOST_BITS + 1;

  private RoundingErrors() {}

  /** The bound for each step: zero if it is exact, and infinite if nothing is known. */
  static double[] of(List<Instruction> steps, Interval[] intervals) {
    int[] bits = new int[steps.size()];
    double[] errors = new double[steps.size()];
    for (int i = 0; i < errors.length; i++) {
      Instruction step = steps.get(i);
      Interval interval = intervals[i];
      bits[i] = Math.min(INEXACT, bits(step, interval, steps, bits));
      if (bits[i] == INEXACT || Math.scalb(interval.size(), bits[i]) >= Arithmetic.EXACT) {
        errors[i] = inherited(step, intervals, errors) + Math.ulp(interval.size());
      }
    }
    return errors;
  }

  private static int bits(
      Instruction step, Interval interval, List<Instruction> steps, int[] bits) {
    int[] in = step.operands;
    return switch (step.operation()) {
      case CONSTANT, INPUT ->
          Arrays.stream(step.values).mapToInt(v -> bits(v)).reduce(0, Math::max);
      case ADD, SUBTRACT, MIN, MAX, ABS -> Math.max(bits[in[0]], bits[in[in.length - 1]]);
      case IF -> Math.max(bits[in[1]], bits[in[2]]);
      case MULTIPLY -> bits[in[0]] + bits[in[1]];
      case DIVIDE -> {
        Instruction divisor = steps.get(in[1]);
        double size = divisor.operation() == Operation.CONSTANT ? Math.abs(divisor.values[0]) : 0;
        yield size == Math.scalb(1.0, Math.getExponent(size))
            ? bits[in[0]] + bits(1 / size)
            : INEXACT;
      }
      case MODULO, REMAINDER, POWER ->
          interval.places() + bits[in[0]] + bits[in[1]] == 0 ? 0 : INEXACT;
      default -> interval.places() == 0 ? 0 : INEXACT;
    };
  }

  private static int bits(double value) {
    int bits = 0;
    while (Double.isFinite(value) && bits < INEXACT && Math.scalb(value, bits) % 1 != 0) {
      bits++;
    }
    return bits;
  }

  private static double inherited(Instruction step, Interval[] intervals, double[] errors) {
    int[] in = step.operands;
    return switch (step.operation()) {
      case CONSTANT, INPUT -> 0;
      case ADD, SUBTRACT, MIN, MAX, ABS -> Arrays.stream(in).mapToDouble(i -> errors[i]).sum();
      case IF -> Math.max(errors[in[1]], errors[in[2]]);
      case MULTIPLY ->
          errors[in[0]] * (intervals[in[1]].size() + errors[in[1]])
              + errors[in[1]] * intervals[in[0]].size();
      case DIVIDE ->
          intervals[in[1]].low() == intervals[in[1]].high() && errors[in[1]] == 0
              ? errors[in[0]] / intervals[in[1]].size()
              : Double.POSITIVE_INFINITY;
      default -> Double.POSITIVE_INFINITY;
    };
  }
}
