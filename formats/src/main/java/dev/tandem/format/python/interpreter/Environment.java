package dev.tandem.format.python.interpreter;

import dev.tandem.format.python.syntax.Bindings;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names of one call, comprehension or file, inside those of the code around it. */
final class Environment {
  private final Budget budget;
  private final @Nullable Environment outer;
  private final Bindings bindings;
  private final Map<String, Object> values;
  private final boolean ofSource;

  /** Whether this is the body of a constraint, whose own names start as the problem's variables. */
  private final boolean constraint;

  private Environment(
      Budget budget,
      @Nullable Environment outer,
      Bindings bindings,
      Map<String, Object> values,
      boolean constraint) {
    this.budget = budget;
    this.outer = outer;
    this.bindings = bindings;
    this.values = values;
    this.ofSource = budget.loading;
    this.constraint = constraint;
  }

  /** The outermost names, which are kept in {@code values}. */
  static Environment top(Budget budget, Map<String, Object> values, boolean constraint) {
    return new Environment(budget, null, new Bindings(Set.of(), Set.of()), values, constraint);
  }

  Environment inner(Bindings itsBindings) {
    return new Environment(budget, this, itsBindings, new HashMap<>(), false);
  }

  /** Where a name lives: the nearest function that binds it, or else the top. */
  private Environment home(String name) {
    Environment at = this;
    boolean global = false;
    while (at.outer != null) {
      global |= at.bindings.globals().contains(name);
      if (!global && at.bindings.locals().contains(name)) {
        break;
      }
      at = at.outer;
    }
    return at;
  }

  Object get(String name) {
    Environment home = home(name);
    Object value = home.values.get(name);
    if (value == null && home.outer == null) {
      value = Library.builtIn(name);
    }
    if (value == null && home.outer == null && !home.constraint) {
      throw new InputException(
          "its source uses "
              + Spelling.brief(name)
              + ", which is neither defined there nor supported");
    }
    if (value == null) {
      throw new PythonError(
          "UnboundLocalError", "uses " + Spelling.brief(name) + " before giving it a value");
    }
    return value;
  }

  /** As {@link #get}, but a variable called {@code max} does not hide the function. */
  Object function(String name) {
    Object value = get(name);
    Object builtIn =
        value instanceof Callable || !home(name).constraint ? null : Library.builtIn(name);
    return builtIn == null ? value : builtIn;
  }

  void set(String name, Object value) {
    Environment home = home(name);
    budget.changed(home.ofSource);
    home.values.put(name, value);
  }

  /** As {@link #set} for {@code import *}, which does not hide a variable called {@code e}. */
  void offer(String name, Object value) {
    if (!home(name).constraint || !home(name).values.containsKey(name)) {
      set(name, value);
    }
  }

  void delete(String name) {
    set(name, get(name));
    home(name).values.remove(name);
  }
}
