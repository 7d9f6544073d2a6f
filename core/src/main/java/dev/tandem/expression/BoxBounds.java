package dev.tandem.expression;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Tabulation;
import java.util.List;
import org.apiguardian.api.API;

/**
 * What a formula does on a <i>box</i>: a range of value indices at each of two positions, with the
 * others fixed. Interval arithmetic bounds its costs there, and settles its branches where it can.
 * For one thread.
 */
@API(status = INTERNAL)
public final class BoxBounds {
  private static final int CONSTANT = 0;
  private static final int BOTH = 3;

  /** Depends on both positions, and is not known to be a sum of one function of each. */
  private static final int MIXED = 7;

  private final Formula formula;
  private final Expression expression;
  private final Instruction[] steps;
  private final int first;
  private final int second;
  private final boolean unrounded;

  /** The ends of each step's range, which are NaN if it is unknown. A constant may be text. */
  private final double[] low;

  private final double[] high;

  /** A bit for each of the two positions that a step depends on, or {@link #MIXED}. */
  private final int[] kinds;

  public BoxBounds(Formula formula, int first, int second) {
    this.formula = formula;
    this.expression = formula.expression();
    this.steps = expression.steps().toArray(Instruction[]::new);
    this.first = first;
    this.second = second;
    this.unrounded = isUnrounded(formula);
    this.low = new double[steps.length];
    this.high = new double[steps.length];
    this.kinds = new int[steps.length];
  }

  private static boolean isUnrounded(Formula formula) {
    Interval interval = formula.expression().interval();
    return interval.places() <= formula.scale()
        && (interval.places() == 0 || Tabulation.holds(interval.size(), formula.scale() + 1));
  }

  /** Whether it is linear between a few straight lines, so that most boxes are separable. */
  public static boolean isPiecewiseLinear(Formula formula) {
    List<Instruction> steps = formula.expression().steps();
    boolean[] varies = new boolean[steps.size()];
    for (int i = 0; i < varies.length; i++) {
      Instruction step = steps.get(i);
      int[] in = step.operands;
      for (int operand : in) {
        varies[i] |= varies[operand];
      }
      boolean linear =
          switch (step.operation()) {
            case INPUT -> isMonotone(step.values);
            case MULTIPLY -> !varies[in[0]] || !varies[in[1]] || isTest(steps, in);
            case DIVIDE -> !varies[in[1]];
            case ADD, SUBTRACT, ABS, MIN, MAX, IF, NOT, EQUAL, LESS, LESS_OR_EQUAL -> true;
            default -> !varies[i];
          };
      if (!linear) {
        return false;
      }
      varies[i] |= step.operation() == Operation.INPUT;
    }
    return isUnrounded(formula);
  }

  private static boolean isTest(List<Instruction> steps, int[] either) {
    List<Operation> tests =
        List.of(Operation.NOT, Operation.EQUAL, Operation.LESS, Operation.LESS_OR_EQUAL);
    return tests.contains(steps.get(either[0]).operation())
        || tests.contains(steps.get(either[1]).operation());
  }

  private static boolean isMonotone(double[] values) {
    boolean rises = true;
    boolean falls = true;
    for (int i = 1; i < values.length; i++) {
      rises &= values[i] >= values[i - 1];
      falls &= values[i] <= values[i - 1];
    }
    return rises || falls;
  }

  /** Looks at a box. The ends of both ranges are included, and the tuple gives the other values. */
  public void look(int[] tuple, int firstFrom, int firstTo, int secondFrom, int secondTo) {
    for (int i = 0; i < steps.length; i++) {
      Instruction step = steps[i];
      if (step.operation() == Operation.CONSTANT) {
        setConstant(i, step.values[0]);
      } else if (step.operation() != Operation.INPUT) {
        operate(i, step);
      } else if (step.position() == first) {
        setInput(i, step, firstFrom, firstTo, 1);
      } else if (step.position() == second) {
        setInput(i, step, secondFrom, secondTo, 2);
      } else {
        setConstant(i, step.inputValue(tuple[step.position()]));
      }
    }
  }

  /** No cost in the box is better. It is {@link CostFunction#FORBIDDEN} only if they all are. */
  public long bestCost() {
    int last = steps.length - 1;
    if (Double.isInfinite(low[last]) && low[last] == high[last]) {
      return CostFunction.FORBIDDEN;
    }
    double best = formula.objective() == Objective.MIN ? low[last] : high[last];
    return Double.isNaN(best) ? formula.bestCost() : formula.withinBounds(best);
  }

  /** Whether the costs in the box are exactly a function of one position plus one of the other. */
  public boolean isSeparable() {
    int last = steps.length - 1;
    return kinds[last] < BOTH
        || (kinds[last] == BOTH && unrounded && Double.isFinite(high[last] - low[last]));
  }

  private void setConstant(int i, double value) {
    low[i] = value;
    high[i] = value;
    kinds[i] = CONSTANT;
  }

  private void set(int i, double from, double to, int kind) {
    boolean known = !Double.isNaN(from) && !Double.isNaN(to);
    low[i] = known ? from : Double.NaN;
    high[i] = known ? to : Double.NaN;
    kinds[i] = from == to ? CONSTANT : kind;
  }

  private void setInput(int i, Instruction step, int from, int to, int kind) {
    double least = step.inputValue(from);
    double most = step.inputValue(to);
    for (int index = from; step.values.length > 1 && index <= to; index++) {
      least = Math.min(least, step.values[index]);
      most = Math.max(most, step.values[index]);
    }
    set(i, least, most, kind);
  }

  private void operate(int i, Instruction step) {
    int[] in = step.operands;
    int kind = CONSTANT;
    for (int operand : in) {
      kind |= kinds[operand];
    }
    if (kind == CONSTANT) {
      setConstant(
          i,
          Arithmetic.apply(step.operation(), in, low, expression.isWhole(i), expression.texts()));
      return;
    }
    int a = in[0];
    int b = in[in.length - 1];
    int mixed = kind < BOTH ? kind : MIXED;
    int linear = expression.isWhole(i) || (isPrecise(a) && isPrecise(b)) ? kind : mixed;
    switch (step.operation()) {
      case ADD -> set(i, low[a] + low[b], high[a] + high[b], linear);
      case SUBTRACT -> set(i, low[a] - high[b], high[a] - low[b], linear);
      case MULTIPLY -> {
        int its = kinds[a] == CONSTANT || kinds[b] == CONSTANT ? linear : mixed;
        setHull(i, low[a] * low[b], low[a] * high[b], high[a] * low[b], high[a] * high[b], its);
      }
      case DIVIDE -> {
        int its = kinds[b] == CONSTANT ? linear : mixed;
        double from = low[b] > 0 || high[b] < 0 ? low[b] : Double.NaN;
        setHull(i, low[a] / from, low[a] / high[b], high[a] / from, high[a] / high[b], its);
      }
      case ABS -> set(i, leastSize(a), size(a), low[a] >= 0 || high[a] <= 0 ? linear : mixed);
      case POWER -> {
        boolean ofSize = kinds[b] == CONSTANT && low[b] > 0 && (low[a] >= 0 || low[b] % 2 == 0);
        double exponent = ofSize ? low[b] : Double.NaN;
        set(i, StrictMath.pow(leastSize(a), exponent), StrictMath.pow(size(a), exponent), mixed);
      }
      case SQRT -> set(i, Math.sqrt(low[a]), Math.sqrt(high[a]), mixed);
      case FLOOR -> set(i, Math.floor(low[a]), Math.floor(high[a]), mixed);
      case MIN -> {
        int its = high[a] <= low[b] ? kinds[a] : high[b] <= low[a] ? kinds[b] : mixed;
        set(i, Math.min(low[a], low[b]), Math.min(high[a], high[b]), its);
      }
      case MAX -> {
        int its = low[a] >= high[b] ? kinds[a] : low[b] >= high[a] ? kinds[b] : mixed;
        set(i, Math.max(low[a], low[b]), Math.max(high[a], high[b]), its);
      }
      case LESS -> setTest(i, high[a] < low[b], low[a] >= high[b], mixed);
      case LESS_OR_EQUAL -> setTest(i, high[a] <= low[b], low[a] > high[b], mixed);
      case EQUAL -> setTest(i, false, high[a] < low[b] || low[a] > high[b], mixed);
      case NOT -> setTest(i, false, leastSize(a) > 0, mixed);
      case IF -> {
        int then = in[1];
        if (leastSize(a) > 0 || size(a) == 0) {
          int arm = size(a) == 0 ? b : then;
          low[i] = low[arm];
          high[i] = high[arm];
          kinds[i] = kinds[arm];
        } else {
          set(i, Math.min(low[then], low[b]), Math.max(high[then], high[b]), mixed);
        }
      }
      default -> set(i, Double.NaN, Double.NaN, mixed);
    }
  }

  /** Whether a double holds the step's values to more decimals than a cost has. */
  private boolean isPrecise(int step) {
    return Tabulation.holds(size(step), formula.scale() + 1);
  }

  private double size(int step) {
    return Math.max(-low[step], high[step]);
  }

  private double leastSize(int step) {
    return Math.max(0, Math.max(low[step], -high[step]));
  }

  private void setHull(int i, double p, double q, double r, double s, int kind) {
    set(
        i,
        Math.min(Math.min(p, q), Math.min(r, s)),
        Math.max(Math.max(p, q), Math.max(r, s)),
        kind);
  }

  private void setTest(int i, boolean always, boolean never, int kind) {
    set(i, always ? 1 : 0, never ? 0 : 1, kind);
  }
}
