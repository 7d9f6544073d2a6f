package dev.tandem.format.python.symbolic;

import dev.tandem.expression.Operation;
import dev.tandem.format.python.symbolic.Value.Item;
import dev.tandem.format.python.symbolic.Value.Items;
import dev.tandem.format.python.symbolic.Value.Shape;
import dev.tandem.format.python.syntax.Expr;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Translates calls from one frame. A function that was written in Python is laid out in place. */
final class Calls {
  private final Translator translator;
  private final Algebra algebra;
  private final Frame frame;

  Calls(Translator translator, Frame frame) {
    this.translator = translator;
    this.algebra = translator.algebra;
    this.frame = frame;
  }

  Value call(Value function, List<Value> arguments, Map<String, Value> keywords) {
    if (function instanceof Value.Defined defined) {
      return inline(defined, arguments, new HashMap<>(keywords));
    }
    if (!(function instanceof Value.Named named)) {
      throw Translator.noFormula("a function that depends on the variables");
    }
    Value value = translator.isThorough() ? further(named.name(), arguments, keywords) : null;
    if (value == null && !keywords.isEmpty()) {
      throw Translator.noFormula("a keyword argument of " + Spelling.brief(named.name()) + "()");
    }
    return value != null ? value : new Builtins(algebra, named.name(), arguments).call();
  }

  private Value inline(Value.Defined function, List<Value> arguments, Map<String, Value> keywords) {
    Frame inner = frame.enter(function.home());
    int next = 0;
    for (Expr.Formal formal : function.code().formals()) {
      Value value;
      if (formal.passing() == Expr.Passing.REST) {
        value = algebra.collect(Shape.TUPLE, arguments.subList(next, arguments.size()));
        next = arguments.size();
      } else if (formal.passing() == Expr.Passing.PLAIN && next < arguments.size()) {
        value = arguments.get(next++);
      } else {
        value =
            keywords.containsKey(formal.name())
                ? keywords.remove(formal.name())
                : function.defaults().get(formal.name());
      }
      if (value == null) {
        throw misfit(function);
      }
      inner.assign(formal.name(), value, false);
    }
    if (next < arguments.size() || !keywords.isEmpty()) {
      throw misfit(function);
    }
    translator.statements.run(function.code().body(), inner);
    return inner.result();
  }

  private static InputException misfit(Value.Defined function) {
    return Translator.noFormula(
        "arguments that do not fit " + Spelling.brief(function.code().name()) + "()");
  }

  /** The built-in functions that only a thorough translation takes on, or else null. */
  private @Nullable Value further(String name, List<Value> arguments, Map<String, Value> keywords) {
    Sequences sequences = new Sequences(algebra);
    if (name.equals("sorted")
        && arguments.size() == 1
        && Set.of("reverse").containsAll(keywords.keySet())) {
      Value sorted = sequences.sorted(arguments.get(0));
      Value reverse = keywords.getOrDefault("reverse", algebra.constant(false));
      return algebra.choose(algebra.truth(reverse), sequences.reversed(sorted), sorted);
    }
    if (!keywords.isEmpty() || arguments.isEmpty()) {
      return null;
    }
    Value first = arguments.get(0);
    Value last = arguments.get(arguments.size() - 1);
    return switch (name.equals("math.hypot") ? name : name + "/" + arguments.size()) {
      case "reversed/1" -> sequences.reversed(first);
      case "map/2" -> each(last, item -> new Item(item.present(), apply(first, item)));
      case "filter/2" ->
          each(
              last,
              item ->
                  new Item(
                      algebra.terms.and(item.present(), holds(apply(first, item))), item.value()));
      case "divmod/2" ->
          algebra.collect(
              Shape.TUPLE,
              List.of(algebra.binary(first, "//", last), algebra.binary(first, "%", last)));
      case "math.prod/1" ->
          algebra.sequence(first).stream()
              .reduce(algebra.constant(1), (a, b) -> algebra.binary(a, "*", b));
      case "math.hypot" -> norm(arguments);
      case "math.dist/2" -> norm(differences(algebra.sequence(first), algebra.sequence(last)));
      case "itertools.combinations/2" -> sequences.combinations(first, last);
      default -> null;
    };
  }

  private Value apply(Value function, Item item) {
    return call(function, List.of(item.value()), Map.of());
  }

  private int holds(Value test) {
    return algebra.terms.not(algebra.terms.not(algebra.truth(test)));
  }

  private Value each(Value collection, UnaryOperator<Item> change) {
    return Items.of(Shape.LIST, algebra.items(collection).stream().map(change).toList());
  }

  private List<Value> differences(List<Value> from, List<Value> to) {
    if (from.size() != to.size()) {
      throw Translator.noFormula("points of different lengths");
    }
    return IntStream.range(0, from.size())
        .mapToObj(i -> algebra.binary(from.get(i), "-", to.get(i)))
        .toList();
  }

  private Value norm(List<Value> parts) {
    Value squares = algebra.constant(0);
    for (Value part : parts) {
      squares = algebra.binary(squares, "+", algebra.binary(part, "**", algebra.constant(2)));
    }
    return algebra.apply(
        Operation.SQRT, algebra.term(algebra.apply(Operation.ABS, algebra.term(squares))));
  }
}
