package dev.tandem.format.xcsp;

import dev.tandem.expression.ExpressionBuilder;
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

  private record Call(String name, List<Integer> operands) {}

  private final ExpressionBuilder terms;
  private final Map<String, Integer> parameters;

  Functional(ExpressionBuilder terms, Map<String, Integer> parameters) {
    this.terms = terms;
    this.parameters = parameters;
  }

  int read(String text) {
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
      int term = leaf(word);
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

  private int apply(Call call) {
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
      case "and" -> fold(call, terms::and);
      case "or" -> fold(call, terms::or);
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
    return call.operands().stream().mapToInt(Integer::intValue).toArray();
  }

  private static int fold(Call call, IntBinaryOperator operator) {
    return call.operands().stream().mapToInt(Integer::intValue).reduce(operator).orElseThrow();
  }
}
