package dev.tandem.format.python.interpreter;

import dev.tandem.format.python.syntax.Expr;
import dev.tandem.format.text.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A function that was written in Python, with the names that it was written among. */
final class Closure implements Callable {
  private final Execution execution;
  private final Expr.Lambda code;
  private final Environment outer;
  private final Map<String, Object> defaults;

  Closure(Execution execution, Expr.Lambda code, Environment outer, Map<String, Object> defaults) {
    this.execution = execution;
    this.code = code;
    this.outer = outer;
    this.defaults = defaults;
  }

  @Override
  public Object call(Arguments arguments) {
    Budget budget = arguments.budget;
    budget.enter();
    try {
      return execution.result(code.body(), bind(arguments));
    } finally {
      budget.leave();
    }
  }

  private Environment bind(Arguments arguments) {
    Budget budget = arguments.budget;
    budget.step(code.formals().size());
    Environment names = outer.inner(code.bindings());
    List<Object> values = arguments.from(0);
    Map<String, Object> keywords = new LinkedHashMap<>(arguments.keywords());
    int next = 0;
    for (Expr.Formal formal : code.formals()) {
      Object value;
      if (formal.passing() == Expr.Passing.REST) {
        value = PyList.tuple(budget, new ArrayList<>(values.subList(next, values.size())));
        next = values.size();
      } else if (formal.passing() == Expr.Passing.KEYWORDS) {
        PyDict rest = new PyDict(budget, PyDict.Flavor.DICT);
        keywords.forEach(rest::put);
        keywords.clear();
        value = rest;
      } else if (formal.passing() == Expr.Passing.PLAIN && next < values.size()) {
        value = values.get(next++);
        if (keywords.containsKey(formal.name())) {
          throw misfit("two values for " + Spelling.brief(formal.name()));
        }
      } else {
        value = keywords.remove(formal.name());
        value = value == null ? defaults.get(formal.name()) : value;
      }
      if (value == null) {
        throw misfit("no value for " + Spelling.brief(formal.name()));
      }
      names.set(formal.name(), value);
    }
    if (next < values.size()) {
      throw misfit("too many arguments");
    }
    if (!keywords.isEmpty()) {
      throw misfit("the unknown argument " + Spelling.brief(keywords.keySet().iterator().next()));
    }
    return names;
  }

  private PythonError misfit(String what) {
    return PythonError.type("gives " + Spelling.brief(code.name()) + "() " + what);
  }
}
