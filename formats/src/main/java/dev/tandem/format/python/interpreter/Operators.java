package dev.tandem.format.python.interpreter;

import dev.tandem.problem.Limits;
import java.util.ArrayList;
import java.util.List;

/** Python's arithmetic operators, on values of any type. */
final class Operators {
  private Operators() {}

  static Object unary(Budget budget, String symbol, Object value) {
    if (symbol.equals("not")) {
      return !Types.truth(value);
    }
    if (symbol.equals("~")) {
      return Numbers.apply(budget, -1L, "-", Numbers.of(Numbers.toBig(value)));
    }
    if (!Numbers.isInteger(value)) {
      return symbol.equals("-") ? -Numbers.toDouble(value) : Numbers.toDouble(value);
    }
    return Numbers.apply(budget, 0L, symbol, value);
  }

  static Object binary(Budget budget, Object a, String symbol, Object b) {
    if (Numbers.isNumber(a) && Numbers.isNumber(b)) {
      return Numbers.apply(budget, a, symbol, b);
    }
    if (symbol.equals("+") && a instanceof String x && b instanceof String y) {
      budget.characters((long) x.length() + y.length());
      return x + y;
    }
    if (symbol.equals("+")
        && a instanceof PyList x
        && b instanceof PyList y
        && x.tuple == y.tuple) {
      List<Object> joined = new ArrayList<>(x.items);
      joined.addAll(y.items);
      return x.with(joined);
    }
    if (symbol.equals("*") && isSequence(a) && Numbers.isInteger(b)) {
      return repeat(budget, a, Numbers.toLong(b));
    }
    if (symbol.equals("*") && isSequence(b) && Numbers.isInteger(a)) {
      return repeat(budget, b, Numbers.toLong(a));
    }
    if (symbol.equals("%") && a instanceof String template) {
      return Templates.percent(budget, template, b);
    }
    if ("|&-^".contains(symbol) && SetMethods.isSetLike(a) && SetMethods.isSetLike(b)) {
      return SetMethods.combine(budget, a, symbol, b);
    }
    if (isCounter(a) || isCounter(b) || a instanceof PyDict.Part || b instanceof PyDict.Part) {
      throw PythonError.unsupported(
          symbol + " between " + Types.describe(a) + " and " + Types.describe(b));
    }
    if (symbol.equals("|")
        && a instanceof PyDict x
        && b instanceof PyDict y
        && !x.isSet()
        && !y.isSet()) {
      return DictMethods.update(budget, x.copy(), y);
    }
    throw mismatch(a, symbol, b);
  }

  /** {@code a += b} and its kin, which change a list, a set or a dict where it is. */
  static Object update(Budget budget, Object a, String symbol, Object b) {
    if (a instanceof PyList list && !list.tuple) {
      if (symbol.equals("+")) {
        List<Object> added = Types.items(budget, b);
        list.change(added.size()).addAll(added);
      } else {
        List<Object> result = ((PyList) binary(budget, a, symbol, b)).items;
        list.change(0).clear();
        list.items.addAll(result);
      }
      return list;
    }
    if (a instanceof PyDict set
        && set.flavor == PyDict.Flavor.SET
        && SetMethods.isSetLike(b)
        && "|&-^".contains(symbol)) {
      SetMethods.change(budget, set, symbol, b);
      return set;
    }
    if (a instanceof PyDict dict && !dict.isSet() && !isCounter(a) && symbol.equals("|")) {
      return DictMethods.update(budget, dict, b);
    }
    return binary(budget, a, symbol, b);
  }

  private static boolean isSequence(Object value) {
    return value instanceof String || value instanceof PyList;
  }

  private static boolean isCounter(Object value) {
    return value instanceof PyDict dict && dict.flavor == PyDict.Flavor.COUNTER;
  }

  private static Object repeat(Budget budget, Object sequence, long count) {
    int times = Types.truth(sequence) ? (int) Math.max(0, Math.min(count, Integer.MAX_VALUE)) : 0;
    if (sequence instanceof String text) {
      budget.characters((long) text.length() * times);
      return text.repeat(times);
    }
    PyList list = (PyList) sequence;
    Limits.PYTHON_ITEMS.check((long) list.items.size() * times);
    List<Object> items = new ArrayList<>(list.items.size() * times);
    for (int i = 0; i < times; i++) {
      items.addAll(list.items);
    }
    return list.with(items);
  }

  static PythonError mismatch(Object a, String symbol, Object b) {
    if ((a instanceof String && Numbers.isNumber(b))
        || (b instanceof String && Numbers.isNumber(a))) {
      return PythonError.type("uses text as a number");
    }
    return PythonError.type(
        "has " + symbol + " between " + Types.describe(a) + " and " + Types.describe(b));
  }
}
