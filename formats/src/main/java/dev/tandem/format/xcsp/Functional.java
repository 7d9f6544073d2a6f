package dev.tandem.format.xcsp;

import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Interval;
import dev.tandem.expression.Operation;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reads functional notation, such as {@code ge(add(X, 3), Y)}. It keeps its own stack, since a sum
 * of a thousand terms nests a thousand deep.
 */
final class Functional {
  static final Map<String, String> COMPARISONS =
      Map.of("eq", "==", "ne", "!=", "lt", "<", "le", "<=", "gt", ">", "ge", ">=");

  /** The term of a value, and one that is true where it has one: where it divides by no zero. */
  private record Partial(int value, int defined) {}

  private record Call(String name, List<Partial> operands) {}

  private final ExpressionBuilder terms;
  private final Map<String, Integer> parameters;
  private final int always;

  Functional(ExpressionBuilder terms, Map<String, Integer> parameters) {
    this.terms = terms;
    this.parameters = parameters;
    this.always = terms.constant(true);
  }

  /** A cost, which fails where it has no value. */
  int function(String text) {
    return read(text).value;
  }

  /** A condition, which does not hold where it has no value. */
  int predicate(String text) {
    Partial holds = read(text);
    return terms.and(holds.defined, holds.value);
  }

  private Partial read(String text) {
    Cursor cursor = new Cursor(text, "(),", 0);
    Deque<Call> open = new ArrayDeque<>();
    while (true) {
      if (!cursor.hasMore() || "(),".contains(cursor.peek())) {
        throw cursor.unexpected("a number, a parameter or a function");
      }
      String word = cursor.take();
      if (cursor.accept("(")) {
        open.push(new Call(word, new ArrayList<>()));
        Limits.STEPS.check(open.size());
        continue;
      }
      Partial term = new Partial(leaf(word), always);
      while (!open.isEmpty() && cursor.accept(")")) {
        Call call = open.pop();
        call.operands().add(term);
        term = apply(call);
      }
      if (open.isEmpty()) {
        cursor.expect("");
        return term;
      }
      cursor.expect(",");
      open.element().operands().add(term);
    }
  }

  private int leaf(String word) {
    Integer parameter = parameters.get(word);
    if (parameter != null) {
      return parameter;
    }
    Object value = constant(word);
    if (value == null) {
      throw new InputException(
          Spelling.brief(word) + " is not a parameter" + Spelling.hint(word, parameters.keySet()));
    }
    return terms.constant(value);
  }

  /** The number or boolean that a word spells, or null. */
  static @Nullable Object constant(String word) {
    return switch (word) {
      case "true", "false" -> word.equals("true");
      case "infinity" -> Double.POSITIVE_INFINITY;
      case "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> Cursor.number(word);
    };
  }

  private Partial apply(Call call) {
    List<Partial> parts = call.operands();
    if (call.name().equals("and") || call.name().equals("or")) {
      return parts.stream().reduce((a, b) -> join(call.name().equals("or"), a, b)).orElseThrow();
    }
    int value = value(call);
    Partial first = parts.get(0);
    Partial last = parts.get(parts.size() - 1);
    int all = parts.stream().mapToInt(Partial::defined).reduce(always, this::both);
    return new Partial(
        value,
        switch (call.name()) {
          case "if" -> both(first.defined, either(first.value, parts.get(1).defined, last.defined));
          case "div", "mod" -> both(all, isNotZero(last.value));
          case "pow" ->
              both(
                  all,
                  either(
                      terms.compare(last.value, "<", terms.constant(0)),
                      isNotZero(first.value),
                      always));
          default -> all;
        });
  }

  /** A side that settles an and, or an or, does so whether or not the other has a value. */
  private Partial join(boolean or, Partial a, Partial b) {
    int value = or ? terms.or(a.value, b.value) : terms.and(a.value, b.value);
    if (a.defined == always && b.defined == always) {
      return new Partial(value, always);
    }
    int withFirst = either(or ? a.value : terms.not(a.value), always, b.defined);
    int withoutFirst = both(b.defined, or ? b.value : terms.not(b.value));
    return new Partial(
        either(a.defined, value, b.value), either(a.defined, withFirst, withoutFirst));
  }

  private int isNotZero(int term) {
    Interval range = terms.build(term).interval();
    return range.low() > 0 || range.high() < 0
        ? always
        : terms.compare(term, "!=", terms.constant(0));
  }

  private int both(int a, int b) {
    return a == always ? b : b == always ? a : terms.and(a, b);
  }

  private int either(int condition, int then, int otherwise) {
    return then == otherwise || condition == always
        ? then
        : terms.choose(condition, then, otherwise);
  }

  private int value(Call call) {
    return switch (call.name()) {
      case "neg" -> terms.apply(Operation.SUBTRACT, terms.constant(0), exactly(1, call)[0]);
      case "abs" -> terms.apply(Operation.ABS, exactly(1, call));
      case "not" -> terms.apply(Operation.NOT, exactly(1, call));
      case "if" -> terms.apply(Operation.IF, exactly(3, call));
      case "sub" -> terms.apply(Operation.SUBTRACT, exactly(2, call));
      case "div" -> terms.apply(Operation.QUOTIENT, exactly(2, call));
      case "mod" -> terms.apply(Operation.REMAINDER, exactly(2, call));
      case "pow" -> terms.apply(Operation.POWER, exactly(2, call));
      case "add" -> fold(call, (a, b) -> terms.apply(Operation.ADD, a, b));
      case "mul" -> fold(call, (a, b) -> terms.apply(Operation.MULTIPLY, a, b));
      case "min" -> fold(call, (a, b) -> terms.apply(Operation.MIN, a, b));
      case "max" -> fold(call, (a, b) -> terms.apply(Operation.MAX, a, b));
      case "xor" -> fold(call, (a, b) -> terms.compare(terms.not(a), "!=", terms.not(b)));
      case "iff" -> {
        int[] sides = exactly(2, call);
        yield terms.compare(terms.not(sides[0]), "==", terms.not(sides[1]));
      }
      default -> {
        String symbol = COMPARISONS.get(call.name());
        if (symbol == null) {
          throw new InputException(
              Spelling.brief(call.name()) + "() is not a function of XCSP 2.1");
        }
        int[] sides = exactly(2, call);
        yield terms.compare(sides[0], symbol, sides[1]);
      }
    };
  }

  private static int[] exactly(int count, Call call) {
    if (call.operands().size() != count) {
      throw new InputException(
          "%s() takes %d arguments, not %d".formatted(call.name(), count, call.operands().size()));
    }
    return call.operands().stream().mapToInt(Partial::value).toArray();
  }

  private static int fold(Call call, IntBinaryOperator operator) {
    return call.operands().stream().mapToInt(Partial::value).reduce(operator).orElseThrow();
  }
}
