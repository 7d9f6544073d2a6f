package dev.tandem.format.python.interpreter;

import dev.tandem.format.python.syntax.Bindings;
import dev.tandem.format.python.syntax.Expr;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Computes the value of an expression. */
final class Evaluation {
  private final Budget budget;
  private final Execution execution;
  private final IdentityHashMap<Expr.Comprehension, Bindings> targets = new IdentityHashMap<>();

  Evaluation(Budget budget, Execution execution) {
    this.budget = budget;
    this.execution = execution;
  }

  Object of(Expr expr, Environment names) {
    budget.step(1);
    if (expr instanceof Expr.Name name) {
      return names.get(name.id());
    } else if (expr instanceof Expr.Literal literal) {
      return literal.value();
    } else if (expr instanceof Expr.Binary chain) {
      Object value = of(chain.operands().get(0), names);
      for (int i = 0; i < chain.symbols().size(); i++) {
        value =
            Operators.binary(
                budget, value, chain.symbols().get(i), of(chain.operands().get(i + 1), names));
      }
      return value;
    } else if (expr instanceof Expr.Comparison chain) {
      return holds(chain, names);
    } else if (expr instanceof Expr.Call call) {
      return call(call, names);
    } else if (expr instanceof Expr.Subscript item) {
      return Subscripts.get(budget, of(item.target(), names), of(item.index(), names));
    } else if (expr instanceof Expr.Conditional choice) {
      return of(choice.values().get(firstTrue(choice.tests(), names)), names);
    } else if (expr instanceof Expr.Logical chain) {
      Object value = of(chain.operands().get(0), names);
      for (int i = 1; i < chain.operands().size() && Types.truth(value) != chain.or(); i++) {
        value = of(chain.operands().get(i), names);
      }
      return value;
    }
    return ofRarer(expr, names);
  }

  private Object ofRarer(Expr expr, Environment names) {
    if (expr instanceof Expr.Unary unary) {
      return Operators.unary(budget, unary.symbol(), of(unary.operand(), names));
    } else if (expr instanceof Expr.Attribute attribute) {
      return Attributes.get(of(attribute.target(), names), attribute.name());
    } else if (expr instanceof Expr.Display display) {
      return display.brackets() == Expr.Brackets.DICT
          ? dict(display.items(), names)
          : collect(display.brackets(), spread(display.items(), names));
    } else if (expr instanceof Expr.Comprehension loops) {
      PyIterator items = generator(loops, names);
      return loops.brackets() == Expr.Brackets.GENERATOR
          ? items
          : collect(loops.brackets(), Types.items(budget, items));
    } else if (expr instanceof Expr.Pair pair) {
      return PyList.pair(budget, of(pair.key(), names), of(pair.value(), names));
    } else if (expr instanceof Expr.Slice slice) {
      return new Subscripts.Bounds(
          of(slice.start(), names), of(slice.stop(), names), of(slice.step(), names));
    } else if (expr instanceof Expr.Lambda code) {
      return closure(code, names);
    } else if (expr instanceof Expr.Walrus walrus) {
      Object value = of(walrus.value(), names);
      names.set(walrus.name(), value);
      return value;
    } else if (expr instanceof Expr.Formatted template) {
      StringBuilder text = new StringBuilder();
      for (Expr part : template.parts()) {
        Limits.PYTHON_ITEMS.check(text.append(of(part, names)).length());
      }
      return budget.text(text);
    } else if (expr instanceof Expr.Field field) {
      return Templates.field(
          budget, of(field.value(), names), field.conversion(), (String) of(field.spec(), names));
    }
    throw new InputException("a star stands where Python allows none");
  }

  /** The index of the first test that holds, or their number if none does. */
  int firstTrue(List<Expr> tests, Environment names) {
    int index = 0;
    while (index < tests.size() && !Types.truth(of(tests.get(index), names))) {
      index++;
    }
    return index;
  }

  private boolean holds(Expr.Comparison chain, Environment names) {
    Object left = of(chain.operands().get(0), names);
    for (int i = 0; i < chain.symbols().size(); i++) {
      Object right = of(chain.operands().get(i + 1), names);
      if (!Comparisons.holds(budget, left, chain.symbols().get(i), right)) {
        return false;
      }
      left = right;
    }
    return true;
  }

  private Object call(Expr.Call call, Environment names) {
    Object function =
        call.function() instanceof Expr.Name name
            ? names.function(name.id())
            : of(call.function(), names);
    List<Object> values = spread(call.arguments(), names);
    Map<String, Object> keywords = call.keywords().isEmpty() ? Map.of() : new LinkedHashMap<>();
    for (Expr.Keyword keyword : call.keywords()) {
      Object value = of(keyword.value(), names);
      for (PyDict.Entry entry :
          keyword.name().isEmpty()
              ? entries(value)
              : List.of(new PyDict.Entry(keyword.name(), value))) {
        if (keywords.put(Types.text(entry.key()), entry.value()) != null) {
          throw PythonError.type("gives two values for " + Spelling.brief(entry.key()));
        }
      }
    }
    return Callable.of(function).call(new Arguments(budget, values, keywords));
  }

  private List<PyDict.Entry> entries(Object value) {
    if (value instanceof PyDict dict && !dict.isSet()) {
      budget.step(4L * dict.size());
      return dict.entries();
    }
    throw PythonError.type("has ** before " + Types.describe(value));
  }

  private List<Object> spread(List<Expr> items, Environment names) {
    List<Object> values = new ArrayList<>(items.size());
    for (Expr item : items) {
      if (item instanceof Expr.Starred several) {
        values.addAll(Types.items(budget, of(several.value(), names)));
        Limits.PYTHON_ITEMS.check(values.size());
      } else {
        values.add(of(item, names));
      }
    }
    return values;
  }

  private Object dict(List<Expr> items, Environment names) {
    PyDict dict = new PyDict(budget, PyDict.Flavor.DICT);
    for (Expr item : items) {
      if (item instanceof Expr.Pair pair) {
        dict.put(of(pair.key(), names), of(pair.value(), names));
      } else {
        entries(of(((Expr.Starred) item).value(), names))
            .forEach(entry -> dict.put(entry.key(), entry.value()));
      }
    }
    return dict;
  }

  private Object collect(Expr.Brackets brackets, List<Object> items) {
    return switch (brackets) {
      case LIST -> PyList.list(budget, items);
      case TUPLE, GENERATOR -> PyList.tuple(budget, items);
      case SET -> PyDict.setOf(budget, PyDict.Flavor.SET, items);
      case DICT ->
          DictMethods.update(
              budget, new PyDict(budget, PyDict.Flavor.DICT), PyList.list(budget, items));
    };
  }

  private Object closure(Expr.Lambda code, Environment names) {
    // It keeps alive the names around it.
    budget.allocate(256 + 48L * code.formals().size());
    Map<String, Object> defaults = new HashMap<>();
    for (Expr.Formal formal : code.formals()) {
      Expr fallback = formal.fallback();
      if (fallback != null) {
        defaults.put(formal.name(), of(fallback, names));
      }
    }
    return new Closure(execution, code, names, defaults);
  }

  /** As in Python, the first source is evaluated now, and the rest as items are asked for. */
  private PyIterator generator(Expr.Comprehension loops, Environment outer) {
    budget.allocate(256);
    List<Expr.Clause> clauses = loops.clauses();
    Environment names = outer.inner(targets.computeIfAbsent(loops, Bindings::of));
    Deque<PyIterator> open = new ArrayDeque<>(clauses.size());
    open.push(Types.iterator(budget, of(clauses.get(0).source(), outer)));
    return new PyIterator(
        budget,
        () -> {
          while (!open.isEmpty()) {
            Expr.Clause clause = clauses.get(open.size() - 1);
            PyIterator items = open.getFirst();
            if (!items.hasNext()) {
              open.poll();
              continue;
            }
            execution.assign(clause.target(), items.next(), names);
            if (passes(clause, names)) {
              if (open.size() >= clauses.size()) {
                return of(loops.item(), names);
              }
              open.push(Types.iterator(budget, of(clauses.get(open.size()).source(), names)));
            }
          }
          return null;
        });
  }

  private boolean passes(Expr.Clause clause, Environment names) {
    for (Expr test : clause.tests()) {
      if (!Types.truth(of(test, names))) {
        return false;
      }
    }
    return true;
  }
}
