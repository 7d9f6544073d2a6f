package dev.tandem.expression;

import java.util.Arrays;
import java.util.List;

/** What holds for every tuple of an expression, as far as the intervals of its steps show. */
final class Certainty {
  private Certainty() {}

  /** True only if every tuple that has a value has an infinite one. */
  static boolean isAlwaysInfinite(Expression expression) {
    List<Instruction> steps = expression.steps();
    int[] sizes = expression.sizes();
    Interval[] intervals = new Interval[steps.size()];
    boolean[] infinite = new boolean[steps.size()];
    for (int i = 0; i < intervals.length; i++) {
      Instruction step = steps.get(i);
      int[] in = step.operands;
      Operation operation = step.operation();
      if (operation == Operation.CONSTANT || operation == Operation.INPUT) {
        intervals[i] =
            Interval.ofValues(
                step.values, operation == Operation.INPUT ? sizes[step.position()] : 1);
        infinite[i] = Arrays.stream(step.values).allMatch(Double::isInfinite);
      } else if (operation == Operation.IF && isDecided(intervals[in[0]])) {
        int arm = in[intervals[in[0]].low() != 0 ? 1 : 2];
        intervals[i] = intervals[arm];
        infinite[i] = infinite[arm];
      } else {
        intervals[i] = narrowed(step, intervals);
        infinite[i] =
            operation == Operation.IF
                ? infinite[in[1]] && infinite[in[2]]
                : (operation == Operation.ADD || operation == Operation.SUBTRACT)
                    && (infinite[in[0]] || infinite[in[1]]);
      }
    }
    return infinite[infinite.length - 1];
  }

  private static boolean isPlain(Interval interval) {
    return !interval.infinite() && !interval.text();
  }

  private static boolean isDecided(Interval interval) {
    return isPlain(interval) && interval.low() == interval.high();
  }

  /** As {@link Interval#of}, but a test that has one answer for all tuples is that answer. */
  private static Interval narrowed(Instruction step, Interval[] earlier) {
    Interval whole = Interval.of(step, earlier);
    if (step.operands.length == 0) {
      return whole;
    }
    Interval a = earlier[step.operands[0]];
    Interval b = earlier[step.operands[step.operands.length - 1]];
    if (!isPlain(a) || !isPlain(b)) {
      return whole;
    }
    return switch (step.operation()) {
      case LESS -> test(a.high() < b.low(), a.low() >= b.high());
      case LESS_OR_EQUAL -> test(a.high() <= b.low(), a.low() > b.high());
      case EQUAL -> test(false, a.high() < b.low() || a.low() > b.high());
      case NOT -> test(a.size() == 0, a.low() > 0 || a.high() < 0);
      default -> whole;
    };
  }

  private static Interval test(boolean always, boolean never) {
    return new Interval(always ? 1 : 0, never ? 0 : 1, 0, false, false, false);
  }
}
