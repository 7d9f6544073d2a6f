package dev.tandem.format.python.interpreter;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The methods of {@code dict}, and of the two kinds of it in {@code collections}. */
final class DictMethods {
  private DictMethods() {}

  static Object call(PyDict dict, String name, Arguments call) {
    Budget budget = call.budget;
    if (dict.flavor == PyDict.Flavor.COUNTER) {
      switch (name) {
        case "most_common" -> {
          return mostCommon(dict, call);
        }
        case "update" -> {
          count(budget, dict, call.get(0));
          return Types.NONE;
        }
        default -> {}
      }
    }
    return switch (name) {
      case "get" -> Objects.requireNonNullElse(dict.get(call.get(0)), call.get(1, Types.NONE));
      case "keys", "values", "items" -> new PyDict.Part(dict, name);
      case "copy" -> dict.copy();
      case "setdefault" -> {
        Object value = Objects.requireNonNullElse(dict.get(call.get(0)), call.get(1, Types.NONE));
        dict.put(call.get(0), value);
        yield value;
      }
      case "pop" -> {
        Object value = dict.remove(call.get(0));
        if (value == null && call.count() < 2) {
          throw PythonError.noItem("KeyError");
        }
        yield Objects.requireNonNullElse(value, call.get(1, Types.NONE));
      }
      case "popitem" -> {
        if (dict.size() == 0) {
          throw PythonError.noItem("KeyError");
        }
        PyDict.Entry last = dict.entries().get(dict.size() - 1);
        dict.remove(last.key());
        yield PyList.pair(budget, last.key(), last.value());
      }
      case "update" -> {
        fill(dict, call, 0);
        yield Types.NONE;
      }
      case "clear" -> {
        dict.clear();
        yield Types.NONE;
      }
      default -> throw Attributes.noMethod(dict, name);
    };
  }

  static Object lookUp(Budget budget, PyDict dict, Object key) {
    Object value = dict.get(key);
    if (value != null) {
      return value;
    }
    if (dict.flavor == PyDict.Flavor.COUNTER) {
      return 0L;
    }
    if (Types.isNone(dict.factory)) {
      throw PythonError.noItem("KeyError");
    }
    Object made = Callable.of(dict.factory).call(new Arguments(budget, List.of(), Map.of()));
    dict.put(key, made);
    return made;
  }

  /** Adds the argument at an index, if there is one, and then the keyword arguments. */
  static PyDict fill(PyDict dict, Arguments call, int index) {
    if (call.count() > index) {
      update(call.budget, dict, call.get(index));
    }
    call.keywords().forEach(dict::put);
    return dict;
  }

  /** Adds the entries of a dict, or some pairs. */
  static PyDict update(Budget budget, PyDict dict, Object more) {
    if (more instanceof PyDict other && !other.isSet()) {
      other.entries().forEach(entry -> dict.put(entry.key(), entry.value()));
      return dict;
    }
    for (Object item : Types.items(budget, more)) {
      List<Object> pair = Types.items(budget, item);
      if (pair.size() != 2) {
        throw PythonError.value("makes a dict of items that are not pairs");
      }
      dict.put(pair.get(0), pair.get(1));
    }
    return dict;
  }

  static PyDict fromKeys(Arguments call) {
    PyDict dict = new PyDict(call.budget, PyDict.Flavor.DICT);
    Object value = call.get(1, Types.NONE);
    call.items(0).forEach(key -> dict.put(key, value));
    return dict;
  }

  static PyDict count(Budget budget, PyDict counter, Object items) {
    for (Object key : Types.items(budget, items)) {
      Object more =
          items instanceof PyDict given && !given.isSet() ? lookUp(budget, given, key) : 1L;
      counter.put(key, Operators.binary(budget, lookUp(budget, counter, key), "+", more));
    }
    return counter;
  }

  private static Object mostCommon(PyDict counter, Arguments call) {
    Budget budget = call.budget;
    Callable byCount = new Callable.Native("key", a -> Subscripts.get(budget, a.get(0), 1L));
    List<Object> pairs =
        ListMethods.sorted(
            Types.items(budget, new PyDict.Part(counter, "items")),
            new Arguments(
                budget, List.of(), new HashMap<>(Map.of("key", byCount, "reverse", true))));
    Object most = call.get(0, "n", Types.NONE);
    long kept = Types.isNone(most) ? pairs.size() : Math.max(0, Numbers.toLong(most));
    return Subscripts.get(budget, PyList.list(budget, pairs), new Subscripts.Bounds(0L, kept, 1L));
  }
}
