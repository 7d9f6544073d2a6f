package dev.tandem.expression;

import dev.tandem.expression.Piecewise.Line;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Reads an expression as a function of one load, which is a sum of <i>narrow</i> steps: those that
 * read a few of its variables. Where that fails, or where doubles might round to another result, a
 * method throws {@link ArithmeticException}.
 */
final class LoadAnalysis {
  static final int MOST_PLACES = 9;
  private static final int MOST_IN_A_TERM = 6;
  private static final int MOST_TESTS = 64;
  private static final double LARGEST = 0x1p52;

  /** A constant, plus multiples of narrow steps, plus multiples of other steps that are no sums. */
  private record Form(
      BigDecimal constant, SortedMap<Integer, BigDecimal> narrow, Map<Integer, BigDecimal> rest) {}

  private final LinearForms linear;
  private final Interval[] intervals;
  private final double[] errors;
  private final boolean[] narrow;
  private final boolean withClauses;
  private final int result;

  /** For each wide step that is no sum, the sum whose sign it tests, and then its other parts. */
  private final SortedMap<Integer, List<Form>> parts = new TreeMap<>();

  private final Form whole;
  private SortedMap<Integer, Double> terms = new TreeMap<>();

  /** The load in full, where even the sums within a term are taken apart. */
  private Form load = new Form(BigDecimal.ZERO, new TreeMap<>(), Map.of());

  /** {@code withClauses} reads a long {@code or} or {@code and} as a count of what is true. */
  LoadAnalysis(Expression expression, boolean withClauses) {
    this.linear = new LinearForms(expression);
    this.intervals = expression.intervals();
    this.errors = RoundingErrors.of(expression.steps(), intervals);
    this.narrow = narrowSteps(expression);
    this.withClauses = withClauses;
    this.result = intervals.length - 1;
    this.whole = form(Map.of(result, 1.0));
    require(errors[result] * Math.pow(10, intervals[result].places()) < 0.25);
    TreeSet<Integer> left = new TreeSet<>(whole.rest.keySet());
    for (Integer step = left.pollLast(); step != null; step = left.pollLast()) {
      if (linear.positionOf(step) != LinearForms.NO_POSITION) {
        require(parts.size() < MOST_TESTS);
        List<Form> own = partsOf(step);
        parts.put(step, own);
        own.forEach(part -> left.addAll(part.rest.keySet()));
      }
    }
    // A cost that is only a sum is better left to be taken apart.
    require(!parts.isEmpty() && !terms.isEmpty());
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new ArithmeticException("the expression is no function of one load");
    }
  }

  private static boolean[] narrowSteps(Expression expression) {
    List<Instruction> steps = expression.steps();
    int most = Math.min(MOST_IN_A_TERM, expression.sizes().length - 1);
    int[][] read = new int[steps.size()][];
    boolean[] narrow = new boolean[steps.size()];
    for (int i = 0; i < narrow.length; i++) {
      Instruction step = steps.get(i);
      read[i] =
          step.operation() == Operation.INPUT
              ? new int[] {step.position()}
              : Arrays.stream(step.operands)
                  .flatMap(operand -> Arrays.stream(read[operand]))
                  .distinct()
                  .limit(most + 1L)
                  .toArray();
      narrow[i] = read[i].length > 0 && read[i].length <= most;
    }
    return narrow;
  }

  /** The load's terms, as multiples of steps. */
  SortedMap<Integer, Double> terms() {
    return terms;
  }

  private List<Form> partsOf(int index) {
    int[] in = linear.step(index).operands;
    Operation operation = linear.step(index).operation();
    Set<Integer> literals = literals(index);
    if (!literals.isEmpty()) {
      Map<Integer, Double> count = new HashMap<>();
      literals.forEach(literal -> count.put(literal, 1.0));
      Form form = offered(count);
      long excused = isOr(index) ? 0 : literals.size() - 1;
      return List.of(
          new Form(form.constant.subtract(BigDecimal.valueOf(excused)), form.narrow, form.rest));
    }
    return switch (operation) {
      case EQUAL, LESS, LESS_OR_EQUAL ->
          List.of(offered(in[0] == in[1] ? Map.of(in[0], 0.0) : Map.of(in[0], 1.0, in[1], -1.0)));
      case NOT, ABS, MIN, MAX, IF, MULTIPLY ->
          Arrays.stream(in).mapToObj(operand -> offered(Map.of(operand, 1.0))).toList();
      default -> throw new ArithmeticException(operation + " is not linear in pieces");
    };
  }

  private boolean isOr(int step) {
    int[] in = linear.step(step).operands;
    return in[0] == in[1];
  }

  /** What a chain of {@code or}, or of {@code and}, joins, if all are narrow and are 0 or 1. */
  private Set<Integer> literals(int chain) {
    if (!withClauses || linear.step(chain).operation() != Operation.IF) {
      return Set.of();
    }
    int repeated = isOr(chain) ? 1 : 2;
    Set<Integer> literals = new HashSet<>();
    Set<Integer> seen = new HashSet<>();
    ArrayDeque<Integer> left = new ArrayDeque<>(List.of(chain));
    while (!left.isEmpty()) {
      int step = left.remove();
      int[] in = linear.step(step).operands;
      Interval value = intervals[step];
      if (linear.step(step).operation() == Operation.IF
          && in[0] == in[repeated]
          && linear.positionOf(step) == LinearForms.SEVERAL_POSITIONS) {
        IntStream.of(in[0], in[3 - repeated]).filter(seen::add).forEach(left::add);
      } else if (narrow[step] && value.places() == 0 && value.low() >= 0 && value.high() <= 1) {
        literals.add(step);
      } else {
        return Set.of();
      }
    }
    return literals;
  }

  /** The form of a sum, which becomes the load if it is the first to have narrow steps. */
  private Form offered(Map<Integer, Double> multiples) {
    Form form = form(multiples);
    if (terms.isEmpty() && !form.narrow.isEmpty()) {
      terms = new TreeMap<>(linear.summands(multiples));
      terms.entrySet().removeIf(term -> !narrow[term.getKey()] || term.getValue() == 0);
      require(!terms.isEmpty());
      double sign = Math.signum(Objects.requireNonNull(terms.get(terms.firstKey())));
      terms.replaceAll((step, factor) -> sign * factor);
      load = form(terms);
      require(!load.narrow.isEmpty());
    } else if (!form.narrow.isEmpty()
        && !sizes(form).equals(sizes(load))
        && terms.values().stream().map(Math::abs).distinct().count() == 1) {
      // The load was met first as a multiple, such as 7 * (2 - load).
      terms.replaceAll((step, factor) -> Math.signum(factor));
      load = form(terms);
      require(!load.narrow.isEmpty());
    }
    return form;
  }

  private static List<BigDecimal> sizes(Form form) {
    return form.narrow.values().stream().map(BigDecimal::abs).toList();
  }

  private Form form(Map<Integer, Double> multiples) {
    for (int step : multiples.keySet()) {
      require(intervals[step].places() <= MOST_PLACES && intervals[step].size() < LARGEST);
    }
    BigDecimal constant = BigDecimal.ZERO;
    SortedMap<Integer, BigDecimal> own = new TreeMap<>();
    Map<Integer, BigDecimal> rest = new HashMap<>();
    for (Map.Entry<Integer, Double> summand : linear.smallestSummands(multiples).entrySet()) {
      int step = summand.getKey();
      BigDecimal factor = decimal(summand.getValue(), MOST_PLACES);
      double fixed = linear.constantOf(step);
      if (factor.signum() == 0) {
        require(!intervals[step].fallible() && !intervals[step].text());
        require(!intervals[step].infinite());
      } else if (Double.isFinite(fixed)) {
        constant = constant.add(factor.multiply(decimal(fixed, intervals[step].places())));
      } else {
        require(linear.positionOf(step) != LinearForms.NO_POSITION || Double.isInfinite(fixed));
        (narrow[step] ? own : rest).put(step, factor);
      }
    }
    return new Form(constant, own, rest);
  }

  /** A number without the binary noise that lies past its decimal places. */
  private static BigDecimal decimal(double number, int places) {
    require(Math.abs(number) < LARGEST);
    BigDecimal decimal = BigDecimal.valueOf(number).setScale(places, RoundingMode.HALF_EVEN);
    require(Math.abs(decimal.doubleValue() - number) <= 1e-12 * Math.max(1, Math.abs(number)));
    return decimal.stripTrailingZeros();
  }

  /** The expression's value for each load in a range, counted in units of 10<sup>-scale</sup>. */
  Piecewise cost(int scale, long first, long last) {
    Costs costs = new Costs(scale, first, last);
    parts.forEach(costs::workOut);
    return costs.of(whole);
  }

  private final class Costs {
    private final int scale;
    private final long first;
    private final long last;
    private final Map<Integer, Piecewise> known = new HashMap<>();

    Costs(int scale, long first, long last) {
      this.scale = scale;
      this.first = first;
      this.last = last;
    }

    private Piecewise everywhere(Line line) {
      return Piecewise.of(line, first, last);
    }

    Piecewise of(Form form) {
      BigDecimal multiple = multipleOfLoad(form);
      BigDecimal intercept = form.constant.subtract(multiple.multiply(load.constant));
      Piecewise sum = everywhere(new Line(multiple.movePointLeft(scale), intercept, 0));
      for (Map.Entry<Integer, BigDecimal> part : form.rest.entrySet()) {
        Piecewise value = known.get(part.getKey());
        if (value == null) {
          int sign = (int) Math.signum(linear.constantOf(part.getKey()));
          value = everywhere(new Line(BigDecimal.ZERO, BigDecimal.ZERO, sign));
        }
        sum = sum.combine(value.times(part.getValue()), Line::plus);
      }
      return sum;
    }

    private BigDecimal multipleOfLoad(Form form) {
      if (form.narrow.isEmpty()) {
        return BigDecimal.ZERO;
      }
      require(form.narrow.keySet().equals(load.narrow.keySet()));
      int one = load.narrow.firstKey();
      BigDecimal multiple =
          Objects.requireNonNull(form.narrow.get(one)).divide(load.narrow.get(one));
      load.narrow.forEach(
          (step, factor) ->
              require(factor.multiply(multiple).compareTo(form.narrow.get(step)) == 0));
      return multiple;
    }

    void workOut(int index, List<Form> forms) {
      int[] operands = linear.step(index).operands;
      List<Piecewise> in = forms.stream().map(this::of).toList();
      Piecewise a = in.get(0);
      Piecewise b = in.get(in.size() - 1);
      known.put(
          index,
          switch (linear.step(index).operation()) {
            case EQUAL, NOT -> truth(a, sign -> sign == 0, operands);
            case LESS -> truth(a, sign -> sign < 0, operands);
            case LESS_OR_EQUAL -> truth(a, sign -> sign <= 0, operands);
            case IF ->
                in.size() == 1
                    ? truth(a, sign -> sign > 0)
                    : truth(a, sign -> sign != 0, operands[0]).choose(s -> s > 0, in.get(1), b);
            case ABS -> a.choose(sign -> sign > 0, a, a.times(BigDecimal.ONE.negate()));
            case MIN -> a.minus(b).choose(sign -> sign < 0, a, b);
            case MAX -> a.minus(b).choose(sign -> sign > 0, a, b);
            default -> a.combine(b, Line::times);
          });
    }

    /** In doubles, 0.1 + 0.2 is above 0.3, so a test that is so close cannot be made exact. */
    private Piecewise truth(Piecewise tested, IntPredicate sign, int... computedFrom) {
      double error = Arrays.stream(computedFrom).mapToDouble(step -> errors[step]).sum();
      require(error == 0 || !tested.comesWithin(2 * error));
      return tested.choose(
          sign, everywhere(Line.of(BigDecimal.ONE)), everywhere(Line.of(BigDecimal.ZERO)));
    }
  }
}
