package dev.tandem.format.python.interpreter;

import dev.tandem.problem.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** The methods of {@code list} and {@code tuple}, and sorting. */
final class ListMethods {
  private ListMethods() {}

  static Object call(PyList list, String name, Arguments call) {
    Budget budget = call.budget;
    if (name.equals("count")) {
      Object wanted = call.get(0);
      return list.items.stream().filter(item -> Comparisons.same(budget, item, wanted)).count();
    }
    if (name.equals("index")) {
      Subscripts.Bounds part = new Subscripts.Bounds(call.get(1, 0L), call.get(2, Types.NONE), 1L);
      return (long) indexOf(budget, list, call.get(0), part);
    }
    if (list.tuple) {
      throw Attributes.noMethod(list, name);
    }
    switch (name) {
      case "copy" -> {
        return list.with(new ArrayList<>(list.items));
      }
      case "pop" -> {
        int at = (int) Subscripts.position(call.get(0, -1L), list.items.size());
        return (call.count() == 0 ? list.change(0) : list.shift(0)).remove(at);
      }
      case "append" -> list.change(1).add(call.get(0));
      case "extend" -> Operators.update(budget, list, "+", call.get(0));
      case "insert" -> {
        long at = new Subscripts.Bounds(0L, call.get(0), 1L).within(list.items.size()).size();
        list.shift(1).add((int) at, call.get(1));
      }
      case "remove" ->
          list.shift(0)
              .remove(
                  indexOf(budget, list, call.get(0), new Subscripts.Bounds(0L, Types.NONE, 1L)));
      case "clear" -> list.shift(0).clear();
      case "reverse" -> {
        budget.step(list.items.size());
        Collections.reverse(list.change(0));
      }
      case "sort" -> {
        List<Object> sorted = sorted(Types.items(budget, list), call);
        list.change(0).clear();
        list.items.addAll(sorted);
      }
      default -> throw Attributes.noMethod(list, name);
    }
    return Types.NONE;
  }

  private static int indexOf(Budget budget, PyList list, Object wanted, Subscripts.Bounds part) {
    PyRange places = part.within(list.items.size());
    for (long i = 0; i < places.size(); i++) {
      if (Comparisons.same(budget, list.items.get((int) places.get(i)), wanted)) {
        return (int) places.get(i);
      }
    }
    throw PythonError.noItem("ValueError");
  }

  /** Sorts by the call's {@code key} and {@code reverse}. Equal items keep their order. */
  static List<Object> sorted(List<Object> items, Arguments call) {
    Object key = call.keyword("key", Types.NONE);
    int direction = Types.truth(call.keyword("reverse", false)) ? -1 : 1;
    Budget budget = call.budget;
    budget.allocate((long) PyList.ITEM_BYTES * items.size());
    List<PyDict.Entry> keyed = new ArrayList<>();
    items.forEach(
        item -> keyed.add(new PyDict.Entry(Types.isNone(key) ? item : call.call(key, item), item)));
    try {
      keyed.sort(
          (a, b) ->
              Comparisons.less(budget, a.key(), b.key())
                  ? -direction
                  : Comparisons.less(budget, b.key(), a.key()) ? direction : 0);
    } catch (IllegalArgumentException inconsistent) {
      throw new InputException("it sorts values that have no order, such as sets", inconsistent);
    }
    return keyed.stream().map(PyDict.Entry::value).collect(Collectors.toCollection(ArrayList::new));
  }
}
