package dev.tandem.format.python.interpreter;

import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.math.BigInteger;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The arguments of a call. A built-in function takes what it wants, and the rest is an error. */
final class Arguments {
  final Budget budget;
  private final List<Object> values;
  private final Map<String, Object> keywords;
  private int taken;

  Arguments(Budget budget, List<Object> values, Map<String, Object> keywords) {
    this.budget = budget;
    this.values = values;
    this.keywords = keywords;
  }

  /** Calls a function with other arguments. */
  Object call(Object function, Object... arguments) {
    return Callable.of(function).call(new Arguments(budget, List.of(arguments), Map.of()));
  }

  int count() {
    return values.size();
  }

  Object get(int index) {
    if (index >= values.size()) {
      throw PythonError.type("calls a function with too few arguments");
    }
    taken = Math.max(taken, index + 1);
    return values.get(index);
  }

  Object get(int index, Object absent) {
    return index < values.size() ? get(index) : absent;
  }

  /** An argument that may be given by its place or by its name. */
  Object get(int index, String name, Object absent) {
    return index < values.size() ? get(index) : keyword(name, absent);
  }

  Object named(int index, String name) {
    return has(name) ? get(index, name, Types.NONE) : get(index);
  }

  boolean has(String keyword) {
    return keywords.containsKey(keyword);
  }

  Object keyword(String name, Object absent) {
    Object value = keywords.isEmpty() ? null : keywords.remove(name);
    return value == null ? absent : value;
  }

  List<Object> from(int index) {
    taken = values.size();
    return values.subList(Math.min(index, taken), taken);
  }

  Map<String, Object> keywords() {
    if (keywords.isEmpty()) {
      return Map.of();
    }
    Map<String, Object> all = new LinkedHashMap<>(keywords);
    keywords.clear();
    return all;
  }

  double number(int index) {
    return Numbers.toDouble(get(index));
  }

  BigInteger integer(int index) {
    return Numbers.toBig(get(index));
  }

  String text(int index) {
    return Types.text(get(index));
  }

  /** A copy of the members of an argument. */
  List<Object> items(int index) {
    return Types.items(budget, get(index));
  }

  Iterator<Object> iterator(int index) {
    return Types.iterator(budget, get(index));
  }

  void checkAllTaken(String function) {
    if (taken < values.size()) {
      throw PythonError.type("gives " + function + "() too many arguments");
    }
    if (!keywords.isEmpty()) {
      String keyword = Spelling.brief(keywords.keySet().iterator().next());
      throw new InputException(
          "it gives %s() the keyword argument %s, which it cannot take"
              .formatted(function, keyword));
    }
  }
}
