package dev.tandem.format.python.interpreter;

import java.util.Map;

/** The methods and operators of {@code set} and {@code frozenset}. */
final class SetMethods {
  private static final Map<String, String> COMBINING =
      Map.of("union", "|", "intersection", "&", "difference", "-", "symmetric_difference", "^");

  private SetMethods() {}

  /** Whether a value is a set, or the keys or items of a dict. */
  static boolean isSetLike(Object value) {
    return (value instanceof PyDict dict && dict.isSet())
        || (value instanceof PyDict.Part part && !part.name().equals("values"));
  }

  static Object call(PyDict set, String name, Arguments call) {
    Budget budget = call.budget;
    String symbol = COMBINING.get(name);
    if (symbol != null) {
      PyDict result = set.copy();
      call.from(0).forEach(other -> change(budget, result, symbol, other));
      return result;
    }
    return switch (name) {
      case "copy" -> set.copy();
      case "issubset" -> within(budget, set, asSet(budget, call.get(0)));
      case "issuperset" -> within(budget, call.get(0), set);
      case "isdisjoint" -> combine(budget, set, "&", call.get(0)).size() == 0;
      default -> {
        if (set.flavor == PyDict.Flavor.FROZEN) {
          throw Attributes.noMethod(set, name);
        }
        yield name.equals("pop") ? pop(set) : modify(set, name, call);
      }
    };
  }

  private static Object pop(PyDict set) {
    if (set.size() == 0) {
      throw PythonError.noItem("KeyError");
    }
    Object first = set.ordered().get(0);
    set.remove(first);
    return first;
  }

  private static Object modify(PyDict set, String name, Arguments call) {
    switch (name) {
      case "add" -> set.put(call.get(0), Types.NONE);
      case "clear" -> set.clear();
      case "discard", "remove" -> {
        if (set.remove(call.get(0)) == null && name.equals("remove")) {
          throw PythonError.noItem("KeyError");
        }
      }
      case "update", "intersection_update", "difference_update", "symmetric_difference_update" -> {
        String symbol = COMBINING.getOrDefault(name.replace("_update", ""), "|");
        call.from(0).forEach(other -> change(call.budget, set, symbol, other));
      }
      default -> throw Attributes.noMethod(set, name);
    }
    return Types.NONE;
  }

  static boolean within(Budget budget, Object part, Object whole) {
    return Types.members(budget, part).stream()
        .allMatch(member -> Comparisons.contains(budget, whole, member));
  }

  static PyDict combine(Budget budget, Object a, String symbol, Object b) {
    PyDict result = a instanceof PyDict set ? set.copy() : asSet(budget, a);
    change(budget, result, symbol, b);
    return result;
  }

  /** {@code set |= other} and its kin, where {@code other} is anything with members. */
  static void change(Budget budget, PyDict set, String symbol, Object other) {
    PyDict given = asSet(budget, other);
    for (Object member : (symbol.equals("&") ? set : given).keys()) {
      boolean kept =
          switch (symbol) {
            case "&" -> given.has(member);
            case "^" -> !set.has(member);
            default -> symbol.equals("|");
          };
      if (kept) {
        set.put(member, Types.NONE);
      } else {
        set.remove(member);
      }
    }
  }

  private static PyDict asSet(Budget budget, Object value) {
    return PyDict.setOf(budget, PyDict.Flavor.SET, Types.members(budget, value));
  }
}
