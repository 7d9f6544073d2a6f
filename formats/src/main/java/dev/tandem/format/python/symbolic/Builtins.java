package dev.tandem.format.python.symbolic;

import dev.tandem.expression.EvaluationError;
import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Operation;
import dev.tandem.format.python.symbolic.Value.Item;
import dev.tandem.format.python.symbolic.Value.Items;
import dev.tandem.format.python.symbolic.Value.Scalar;
import dev.tandem.format.python.symbolic.Value.Shape;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The functions and methods that become operations of an expression. */
final class Builtins {
  /** Constants, with and without the {@code math.} in front. A variable's name comes first. */
  static final Map<String, Object> CONSTANTS =
      Map.of(
          "inf", Double.POSITIVE_INFINITY,
          "math.inf", Double.POSITIVE_INFINITY,
          "math.pi", Math.PI,
          "math.tau", 2 * Math.PI,
          "math.e", Math.E);

  private final Algebra algebra;
  private final ExpressionBuilder terms;
  private final String name;
  private final List<Value> arguments;

  Builtins(Algebra algebra, String name, List<Value> arguments) {
    this.algebra = algebra;
    this.terms = algebra.terms;
    this.name = name;
    this.arguments = arguments;
  }

  private Value argument(int index, int most) {
    if (index >= arguments.size() || arguments.size() > most) {
      throw new InputException(name + "() cannot take " + arguments.size() + " arguments");
    }
    return arguments.get(index);
  }

  private int number(int index, int most) {
    return algebra.term(argument(index, most));
  }

  private int secondOr(int absent) {
    return arguments.size() > 1 ? number(1, 2) : absent;
  }

  Value call() {
    return switch (name.startsWith("math.") ? name.substring("math.".length()) : name) {
      case "abs", "fabs" -> algebra.apply(Operation.ABS, number(0, 1));
      case "round" -> algebra.apply(Operation.ROUND, number(0, 2), secondOr(algebra.no));
      case "pow" -> algebra.apply(Operation.POWER, number(0, 2), number(1, 2));
      case "fmod" -> algebra.apply(Operation.REMAINDER, number(0, 2), number(1, 2));
      case "sqrt" -> algebra.apply(Operation.SQRT, number(0, 1));
      case "exp" -> algebra.apply(Operation.EXP, number(0, 1));
      case "log" -> logarithm();
      case "floor" -> algebra.apply(Operation.FLOOR, number(0, 1));
      case "ceil" -> new Scalar(negate(terms.apply(Operation.FLOOR, negate(number(0, 1)))));
      case "int", "trunc" -> algebra.apply(Operation.QUOTIENT, asNumber(), algebra.yes);
      case "float" -> algebra.apply(Operation.ADD, asNumber(), algebra.no);
      case "bool" -> new Scalar(terms.not(terms.not(algebra.truth(argument(0, 1)))));
      case "len" -> new Scalar(algebra.size(argument(0, 1)));
      case "sum" -> sum();
      case "min" -> extreme(Operation.MIN);
      case "max" -> extreme(Operation.MAX);
      case "any" -> new Scalar(anyIs(true));
      case "all" -> new Scalar(terms.not(anyIs(false)));
      case "list", "tuple", "set" ->
          recast(Shape.valueOf(name.replace("math.", "").toUpperCase(Locale.ROOT)));
      case "range" -> range();
      case "enumerate" -> enumerate();
      case "zip" -> zip(arguments.stream().map(algebra::sequence).toList());
      default -> throw Translator.noFormula(Spelling.brief(name) + "()");
    };
  }

  Value callOn(Value receiver) {
    boolean dict = receiver instanceof Items items && items.shape() == Shape.DICT;
    if (dict && name.equals("get")) {
      Value missing =
          arguments.size() > 1 ? argument(1, 2) : algebra.constant(EvaluationError.NO_ITEM);
      return algebra.index(receiver, argument(0, 2), missing);
    }
    if (dict && arguments.isEmpty() && List.of("keys", "values", "items").contains(name)) {
      List<Item> view = new ArrayList<>();
      for (Item item : algebra.items(receiver)) {
        Value pair = algebra.collect(Shape.TUPLE, List.of(item.value(), item.mapped()));
        Value member =
            name.equals("keys") ? item.value() : name.equals("values") ? item.mapped() : pair;
        view.add(new Item(item.present(), member));
      }
      return Items.of(Shape.LIST, view);
    }
    if (!dict && name.equals("count")) {
      int count = algebra.no;
      for (Item item : algebra.items(receiver)) {
        int match = terms.and(item.present(), algebra.equal(item.value(), argument(0, 1)));
        count = terms.apply(Operation.ADD, count, match);
      }
      return new Scalar(count);
    }
    throw Translator.noFormula("." + Spelling.brief(name) + "()");
  }

  private int negate(int term) {
    return terms.apply(Operation.SUBTRACT, algebra.no, term);
  }

  private Value logarithm() {
    int natural = terms.apply(Operation.LOG, number(0, 2));
    return arguments.size() == 1
        ? new Scalar(natural)
        : algebra.apply(Operation.DIVIDE, natural, terms.apply(Operation.LOG, number(1, 2)));
  }

  private int asNumber() {
    if (terms.known(number(0, 1)) instanceof String written) {
      String text = written.strip().toLowerCase(Locale.ROOT);
      if (text.matches("[-+]?inf(inity)?")) {
        return terms.constant(
            text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
      }
      if (text.matches("[-+]?\\d{1,15}(\\.\\d*)?(e[-+]?\\d{1,2})?")) {
        return terms.constant(Double.parseDouble(text));
      }
    }
    return number(0, 1);
  }

  private Value sum() {
    int sum = secondOr(algebra.no);
    for (Item item : algebra.items(argument(0, 2))) {
      int added = terms.choose(item.present(), algebra.term(item.value()), algebra.no);
      sum = terms.apply(Operation.ADD, sum, added);
    }
    return new Scalar(sum);
  }

  private Value extreme(Operation operation) {
    Value all = arguments.size() > 1 ? algebra.collect(Shape.LIST, arguments) : argument(0, 1);
    int best = terms.constant(EvaluationError.NO_ITEM);
    int seen = algebra.no;
    for (Item item : algebra.items(all)) {
      int value = algebra.term(item.value());
      int better = terms.choose(seen, terms.apply(operation, best, value), value);
      best = terms.choose(item.present(), better, best);
      seen = terms.or(item.present(), seen);
    }
    return new Scalar(best);
  }

  private int anyIs(boolean wanted) {
    int found = algebra.no;
    for (Item item : algebra.items(argument(0, 1))) {
      int isFalse = terms.not(algebra.truth(item.value()));
      found = terms.or(found, terms.and(item.present(), wanted ? terms.not(isFalse) : isFalse));
    }
    return found;
  }

  private Value recast(Shape shape) {
    List<Item> items = arguments.isEmpty() ? List.of() : algebra.items(argument(0, 1));
    return algebra.gather(
        shape, items.stream().map(i -> new Item(i.present(), i.value())).toList());
  }

  private long bound(int index) {
    if (terms.known(number(index, 3)) instanceof Double value
        && value == Math.rint(value)
        && Math.abs(value) < 0x1p53) {
      return value.longValue();
    }
    throw new InputException("range() needs whole numbers that depend on no variable");
  }

  private Value range() {
    long start = arguments.size() > 1 ? bound(0) : 0;
    long stop = bound(arguments.size() > 1 ? 1 : 0);
    long step = arguments.size() > 2 ? bound(2) : 1;
    if (step == 0) {
      throw new InputException("range() cannot step by zero");
    }
    List<Value> values = new ArrayList<>();
    for (long value = start; step > 0 ? value < stop : value > stop; value += step) {
      terms.charge(1);
      values.add(algebra.constant(value));
    }
    return algebra.collect(Shape.LIST, values);
  }

  private Value enumerate() {
    List<Value> values = algebra.sequence(argument(0, 2));
    List<Value> counts = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      counts.add(algebra.apply(Operation.ADD, secondOr(algebra.no), terms.constant(i)));
    }
    return zip(List.of(counts, values));
  }

  private Value zip(List<List<Value>> columns) {
    List<Value> rows = new ArrayList<>();
    int length = columns.stream().mapToInt(List::size).min().orElse(0);
    for (int i = 0; i < length; i++) {
      int row = i;
      rows.add(algebra.collect(Shape.TUPLE, columns.stream().map(c -> c.get(row)).toList()));
    }
    return algebra.collect(Shape.LIST, rows);
  }
}
