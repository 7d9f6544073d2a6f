package dev.tandem.format.python;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.expression.EvaluationError;
import dev.tandem.expression.Expression;
import dev.tandem.expression.Instruction;
import dev.tandem.expression.Operation;
import dev.tandem.format.python.interpreter.Interpreter;
import dev.tandem.format.python.syntax.Program;
import dev.tandem.problem.Domain;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Writes an expression as the body of a Python function. */
@API(status = INTERNAL)
public final class PythonPrinter {
  private static final int DEEPEST = 20;

  private PythonPrinter() {}

  /** Whether a variable of this name can be written in such a body as it is. */
  public static boolean canName(String name) {
    return name.matches("[\\p{L}][\\p{L}\\p{Nd}_]*")
        && !Program.isKeyword(name)
        && !Interpreter.isBuiltIn(name)
        && !name.equals("inf")
        && !name.equals("math");
  }

  /** The lines of the body, given the name and the domain at each position of the scope. */
  public static List<String> lines(
      Expression expression, List<String> names, List<Domain> domains) {
    List<Instruction> steps = expression.steps();
    int[] uses = new int[steps.size()];
    steps.forEach(step -> Arrays.stream(step.operands()).forEach(operand -> uses[operand]++));
    List<String> lines = new ArrayList<>();
    List<String> texts = new ArrayList<>();
    int[] depths = new int[steps.size()];
    for (int i = 0; i < steps.size(); i++) {
      Instruction step = steps.get(i);
      List<String> operands = Arrays.stream(step.operands()).mapToObj(texts::get).toList();
      String text =
          switch (step.operation()) {
            case CONSTANT -> constant(expression.constant(step));
            case INPUT ->
                input(expression, step, names.get(step.position()), domains.get(step.position()));
            default -> operation(step.operation(), operands);
          };
      depths[i] = Arrays.stream(step.operands()).map(o -> depths[o] + 1).max().orElse(0);
      // A step stays inline where it can, so that Python skips it in a branch not taken.
      if (depths[i] > DEEPEST || (depths[i] > 0 && uses[i] > 1)) {
        lines.add("_t" + i + " = " + text);
        text = "_t" + i;
        depths[i] = 0;
      }
      texts.add(text);
    }
    lines.add("return " + texts.get(texts.size() - 1));
    if (lines.stream().anyMatch(line -> line.contains("math."))) {
      lines.add(0, "import math");
    }
    return lines;
  }

  /** A variable, or a list in which something is looked up by the variable's value. */
  private static String input(Expression expression, Instruction step, String name, Domain domain) {
    if (IntStream.range(0, domain.size())
        .allMatch(i -> isSame(domain.value(i), expression.input(step, i)))) {
      return name;
    }
    return "%s[%s.index(%s)]"
        .formatted(
            constant(
                IntStream.range(0, domain.size())
                    .mapToObj(i -> expression.input(step, i))
                    .toList()),
            constant(IntStream.range(0, domain.size()).mapToObj(domain::value).toList()),
            name);
  }

  private static boolean isSame(Object value, Object input) {
    Object number = value instanceof Boolean flag ? (Object) (flag ? 1 : 0) : value;
    return number instanceof Number n
        ? input instanceof Double d && d == n.doubleValue()
        : value.equals(input);
  }

  static String constant(Object value) {
    if (value instanceof EvaluationError || value.equals(Domain.NULL)) {
      return "None";
    }
    if (value instanceof List<?> list) {
      return list.stream().map(PythonPrinter::constant).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Boolean flag) {
      return flag ? "True" : "False";
    }
    if (value instanceof Long || value instanceof BigDecimal) {
      return value.toString();
    }
    if (value instanceof Double number) {
      if (number.isInfinite()) {
        return number > 0 ? "float('inf')" : "float('-inf')";
      }
      boolean whole = number == Math.rint(number) && Math.abs(number) < 0x1p53;
      String text = whole ? Long.toString(number.longValue()) : number.toString();
      return number < 0 ? "(" + text + ")" : text;
    }
    StringBuilder quoted = new StringBuilder("'");
    for (int c : value.toString().codePoints().toArray()) {
      if (c == '\\' || c == '\'') {
        quoted.append('\\');
      }
      boolean plain = (c >= ' ' && c <= '~') || Character.isLetterOrDigit(c);
      quoted.append(
          plain ? Character.toString(c) : (c > 0xFFFF ? "\\U%08X" : "\\u%04X").formatted(c));
    }
    return quoted.append('\'').toString();
  }

  private static String operation(Operation operation, List<String> operands) {
    String all = String.join(", ", operands);
    String pattern =
        switch (operation) {
          case ADD -> "(%s + %s)";
          case SUBTRACT -> "(%s - %s)";
          case MULTIPLY -> "(%s * %s)";
          case DIVIDE -> "(%s / %s)";
          case FLOOR_DIVIDE -> "(%s // %s)";
          case MODULO -> "(%s %% %s)";
          case QUOTIENT -> "int(%s / %s)";
          case REMAINDER -> "math.fmod(%s, %s)";
          case POWER -> "(%s ** %s)";
          case MIN -> "min(%s, %s)";
          case MAX -> "max(%s, %s)";
          case BIT_AND -> "(%s & %s)";
          case BIT_OR -> "(%s | %s)";
          case BIT_XOR -> "(%s ^ %s)";
          case ROUND -> "round(%s, %s)";
          case ABS -> "abs(%s)";
          case FLOOR -> "math.floor(%s)";
          case SQRT -> "math.sqrt(%s)";
          case EXP -> "math.exp(%s)";
          case LOG -> "math.log(%s)";
          case EQUAL -> "(%s == %s)";
          case LESS -> "(%s < %s)";
          case LESS_OR_EQUAL -> "(%s <= %s)";
          case NOT -> "(not %s)";
          case IF -> "(%2$s if %1$s else %3$s)";
          case DISTINCT -> "len({%s})";
          case EQUAL_PAIRS ->
              "(sum(_a == _b for _all in [[%s]] for _a in _all for _b in _all) - %s) // 2";
          case CONSTANT, INPUT -> throw new IllegalArgumentException(operation.name());
        };
    return switch (operation) {
      case DISTINCT -> pattern.formatted(all);
      case EQUAL_PAIRS -> "(" + pattern.formatted(all, operands.size()) + ")";
      default -> pattern.formatted(operands.toArray());
    };
  }
}
