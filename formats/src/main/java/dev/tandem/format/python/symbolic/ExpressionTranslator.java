package dev.tandem.format.python.symbolic;

import dev.tandem.expression.EvaluationError;
import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Operation;
import dev.tandem.format.python.interpreter.Interpreter;
import dev.tandem.format.python.symbolic.Value.Item;
import dev.tandem.format.python.symbolic.Value.Items;
import dev.tandem.format.python.symbolic.Value.Scalar;
import dev.tandem.format.python.symbolic.Value.Shape;
import dev.tandem.format.python.syntax.Expr;
import dev.tandem.format.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Translates expressions into {@link Value}s. The order in which it meets variables is the order of
 * a constraint's scope, by which checkpoints recognise a problem.
 */
final class ExpressionTranslator {
  private final Translator translator;
  private final Algebra algebra;
  private final ExpressionBuilder terms;

  ExpressionTranslator(Translator translator) {
    this.translator = translator;
    this.algebra = translator.algebra;
    this.terms = algebra.terms;
  }

  /** As {@link #value}, for one that is stored, so that a name's collection gains a holder. */
  Value kept(Expr expr, Frame frame) {
    Value value = value(expr, frame);
    if (value instanceof Items) {
      share(expr, frame);
    }
    return value;
  }

  private static void share(Expr expr, Frame frame) {
    if (expr instanceof Expr.Name name) {
      frame.share(name.id());
    } else if (expr instanceof Expr.Conditional choice) {
      choice.values().forEach(arm -> share(arm, frame));
    } else if (expr instanceof Expr.Logical chain) {
      chain.operands().forEach(operand -> share(operand, frame));
    }
  }

  Value value(Expr expr, Frame frame) {
    if (expr instanceof Expr.Literal literal) {
      return translator.lookups.constant(literal.value());
    } else if (expr instanceof Expr.Name name) {
      return name(name.id(), frame);
    }
    Value looked = translator.isThorough() ? translator.lookups.attempt(expr, frame) : null;
    return looked != null ? looked : compound(expr, frame);
  }

  private Value name(String name, Frame frame) {
    terms.charge(1);
    Value value = frame.find(name);
    if (value != null) {
      return value;
    }
    if (!Interpreter.isBuiltIn(name)) {
      throw Translator.noFormula("the unknown name " + Spelling.brief(name));
    }
    return named(name);
  }

  Value named(String builtIn) {
    Object constant = Builtins.CONSTANTS.get(builtIn);
    return constant == null ? new Value.Named(builtIn) : algebra.constant(constant);
  }

  private Value compound(Expr expr, Frame frame) {
    if (expr instanceof Expr.Binary chain) {
      Value value = value(chain.operands().get(0), frame);
      for (int i = 0; i < chain.symbols().size(); i++) {
        value =
            algebra.binary(
                value, chain.symbols().get(i), value(chain.operands().get(i + 1), frame));
      }
      return value;
    } else if (expr instanceof Expr.Comparison chain) {
      List<Value> values = all(chain.operands(), frame);
      int holds = algebra.yes;
      for (int i = 0; i < chain.symbols().size(); i++) {
        holds =
            terms.and(
                holds, algebra.compare(values.get(i), chain.symbols().get(i), values.get(i + 1)));
      }
      return new Scalar(holds);
    } else if (expr instanceof Expr.Conditional choice) {
      return conditional(choice, frame);
    } else if (expr instanceof Expr.Logical chain) {
      List<Value> values = all(chain.operands(), frame);
      Value value = values.get(0);
      for (Value next : values.subList(1, values.size())) {
        value =
            algebra.choose(
                algebra.truth(value), chain.or() ? value : next, chain.or() ? next : value);
      }
      return value;
    } else if (expr instanceof Expr.Unary unary) {
      return unary(unary.symbol(), value(unary.operand(), frame));
    } else if (expr instanceof Expr.Call call) {
      return call(call, frame);
    } else if (expr instanceof Expr.Subscript item) {
      return subscript(value(item.target(), frame), item.index(), frame);
    } else if (expr instanceof Expr.Attribute attribute) {
      return member(value(attribute.target(), frame), attribute.name());
    } else if (expr instanceof Expr.Display display) {
      List<Item> items = new ArrayList<>();
      display.items().forEach(item -> items.add(item(item, frame, algebra.yes)));
      return algebra.gather(shape(display.brackets()), items);
    } else if (expr instanceof Expr.Comprehension loops) {
      List<Item> items = new ArrayList<>();
      unroll(loops, 0, frame.enter(frame), algebra.yes, items);
      return algebra.gather(shape(loops.brackets()), items);
    } else if (expr instanceof Expr.Lambda code) {
      translator.needsThorough();
      Map<String, Value> defaults = new HashMap<>();
      for (Expr.Formal formal : code.formals()) {
        Optional.ofNullable(formal.fallback())
            .ifPresent(given -> defaults.put(formal.name(), kept(given, frame)));
      }
      return new Value.Defined(code, frame, defaults);
    }
    throw Translator.noFormula("an f-string, a star or := on several variables");
  }

  private List<Value> all(List<Expr> exprs, Frame frame) {
    terms.charge(exprs.size());
    List<Value> values = new ArrayList<>();
    for (Expr expr : exprs) {
      values.add(value(expr, frame));
    }
    return values;
  }

  private Value conditional(Expr.Conditional choice, Frame frame) {
    List<Value> arms = all(choice.values(), frame);
    List<Value> tests = all(choice.tests(), frame);
    Value value = arms.get(tests.size());
    for (int i = tests.size() - 1; i >= 0; i--) {
      value = algebra.choose(algebra.truth(tests.get(i)), arms.get(i), value);
    }
    return value;
  }

  private Value unary(String symbol, Value operand) {
    if (symbol.equals("not")) {
      return new Scalar(terms.not(algebra.truth(operand)));
    }
    return algebra.apply(
        symbol.equals("+") ? Operation.ADD : Operation.SUBTRACT,
        terms.constant(symbol.equals("~") ? -1 : 0),
        algebra.term(operand));
  }

  private Value subscript(Value holder, Expr index, Frame frame) {
    if (index instanceof Expr.Slice slice) {
      translator.needsThorough();
      return new Sequences(algebra)
          .slice(holder, all(List.of(slice.start(), slice.stop(), slice.step()), frame));
    }
    return algebra.index(holder, value(index, frame), algebra.constant(EvaluationError.NO_ITEM));
  }

  private Value member(Value holder, String name) {
    if (holder instanceof Value.Named module) {
      return named(module.name() + "." + name);
    }
    Value member = holder instanceof Value.Source source ? source.names().find(name) : null;
    if (member == null) {
      throw Translator.noFormula("." + Spelling.brief(name));
    }
    return member;
  }

  private static Shape shape(Expr.Brackets brackets) {
    return brackets == Expr.Brackets.GENERATOR ? Shape.TUPLE : Shape.valueOf(brackets.name());
  }

  private Item item(Expr item, Frame frame, int present) {
    return item instanceof Expr.Pair pair
        ? new Item(present, kept(pair.key(), frame), kept(pair.value(), frame))
        : new Item(present, kept(item, frame));
  }

  private void unroll(
      Expr.Comprehension loops, int depth, Frame frame, int present, List<Item> out) {
    if (depth == loops.clauses().size()) {
      out.add(item(loops.item(), frame, present));
      return;
    }
    Expr.Clause clause = loops.clauses().get(depth);
    for (Item item : algebra.items(value(clause.source(), frame))) {
      translator.statements.assign(clause.target(), item.value(), false, frame);
      int passes = terms.and(present, item.present());
      boolean dropped = false;
      for (int i = 0; i < clause.tests().size() && !dropped; i++) {
        int test = algebra.truth(value(clause.tests().get(i), frame));
        passes = terms.and(passes, terms.not(terms.not(test)));
        dropped = passes == algebra.no;
      }
      if (!dropped) {
        unroll(loops, depth + 1, frame, passes, out);
      }
    }
  }

  private Value call(Expr.Call call, Frame frame) {
    Value function;
    if (call.function() instanceof Expr.Name name) {
      Value own = frame.defined(name.id());
      function =
          own == null || own instanceof Scalar || own instanceof Items
              ? new Value.Named(name.id())
              : own;
    } else if (call.function() instanceof Expr.Attribute method) {
      boolean ofMath = method.target().equals(new Expr.Name("math"));
      Value receiver = ofMath ? new Value.Named("math") : value(method.target(), frame);
      if (receiver instanceof Items && call.keywords().isEmpty()) {
        List<Value> arguments = call.arguments().stream().map(given -> kept(given, frame)).toList();
        return new Builtins(algebra, method.name(), arguments).callOn(receiver);
      }
      function = member(receiver, method.name());
    } else {
      function = value(call.function(), frame);
    }
    if (function.equals(new Value.Named("len"))
        && call.arguments().size() == 1
        && call.keywords().isEmpty()) {
      Optional<Expr> members = membersOfSet(call.arguments().get(0), frame);
      if (members.isPresent()) {
        return new Scalar(algebra.countDistinct(value(members.get(), frame)));
      }
    }
    List<Value> arguments = all(call.arguments(), frame);
    Map<String, Value> keywords = new HashMap<>();
    call.keywords().forEach(keyword -> keywords.put(keyword.name(), kept(keyword.value(), frame)));
    if (function instanceof Value.Defined) {
      call.arguments().forEach(given -> share(given, frame));
    }
    return new Calls(translator, frame).call(function, arguments, keywords);
  }

  /** What a set is made from, if it is made on the spot. */
  private static Optional<Expr> membersOfSet(Expr expr, Frame frame) {
    if (expr instanceof Expr.Display set && set.brackets() == Expr.Brackets.SET) {
      return Optional.of(new Expr.Display(Expr.Brackets.LIST, set.items()));
    }
    if (expr instanceof Expr.Comprehension set && set.brackets() == Expr.Brackets.SET) {
      return Optional.of(new Expr.Comprehension(Expr.Brackets.LIST, set.item(), set.clauses()));
    }
    return expr instanceof Expr.Call call
            && call.function().equals(new Expr.Name("set"))
            && frame.defined("set") == null
            && call.arguments().size() == 1
            && call.keywords().isEmpty()
        ? Optional.of(call.arguments().get(0))
        : Optional.empty();
  }
}
