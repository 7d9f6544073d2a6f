package dev.tandem.format.python.interpreter;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reading, setting and deleting {@code value[index]}. */
final class Subscripts {
  /** {@code start:stop:step}, each an int or None. */
  record Bounds(Object start, Object stop, Object step) {
    /** The positions that this picks from a sequence. */
    PyRange within(long length) {
      long by =
          Types.isNone(step) ? 1 : Math.max(-1L << 60, Math.min(1L << 60, Numbers.toLong(step)));
      long least = by < 0 ? -1 : 0;
      long most = length + least;
      return PyRange.of(
          Types.isNone(start) ? (by < 0 ? most : least) : clamp(start, length, least),
          Types.isNone(stop) ? (by < 0 ? least : most) : clamp(stop, length, least),
          by);
    }

    private static long clamp(Object bound, long length, long least) {
      long at = Numbers.toLong(bound);
      return at < 0 ? Math.max(least, at + length) : Math.min(at, length + least);
    }
  }

  private Subscripts() {}

  static Object get(Budget budget, Object value, Object index) {
    if (value instanceof PyDict dict && !dict.isSet()) {
      return DictMethods.lookUp(budget, dict, index);
    }
    if (!(value instanceof PyList || value instanceof String || value instanceof PyRange)) {
      throw PythonError.type("takes an item of " + Types.describe(value));
    }
    long length = Types.length(budget, value);
    if (index instanceof Bounds bounds) {
      return slice(budget, value, bounds.within(length));
    }
    long at = position(index, length);
    if (value instanceof String text) {
      int offset = length == text.length() ? (int) at : text.offsetByCodePoints(0, (int) at);
      return budget.text(Character.toString(text.codePointAt(offset)));
    }
    return value instanceof PyList list ? list.items.get((int) at) : ((PyRange) value).get(at);
  }

  static long position(Object index, long length) {
    long at = Numbers.toLong(index);
    if (at < -length || at >= length) {
      throw PythonError.noItem("IndexError");
    }
    return at < 0 ? at + length : at;
  }

  private static Object slice(Budget budget, Object value, PyRange picked) {
    if (value instanceof PyRange range) {
      long step = picked.size() > 1 ? range.step() * picked.step() : 1;
      return new PyRange(range.get(picked.start()), step, picked.size());
    }
    if (value instanceof PyList list) {
      List<Object> items = new ArrayList<>((int) picked.size());
      for (long i = 0; i < picked.size(); i++) {
        items.add(list.items.get((int) picked.get(i)));
      }
      return list.with(items);
    }
    budget.step(((String) value).length() / 4);
    int[] points = ((String) value).codePoints().toArray();
    StringBuilder text = new StringBuilder();
    for (long i = 0; i < picked.size(); i++) {
      text.appendCodePoint(points[(int) picked.get(i)]);
    }
    return budget.text(text);
  }

  static void set(Budget budget, Object value, Object index, Object item) {
    if (value instanceof PyDict dict && !dict.isSet()) {
      dict.put(index, item);
      return;
    }
    PyList list = changeable(value);
    if (!(index instanceof Bounds bounds)) {
      list.change(0).set((int) position(index, list.items.size()), item);
      return;
    }
    List<Object> added = Types.items(budget, item);
    PyRange picked = bounds.within(list.items.size());
    List<Object> items = list.shift(Math.max(0, added.size() - picked.size()));
    if (picked.step() == 1) {
      items.subList((int) picked.start(), (int) (picked.start() + picked.size())).clear();
      items.addAll((int) picked.start(), added);
    } else if (picked.size() != added.size()) {
      throw PythonError.value("gives " + added.size() + " values to a slice of " + picked.size());
    } else {
      for (int i = 0; i < added.size(); i++) {
        items.set((int) picked.get(i), added.get(i));
      }
    }
  }

  static void delete(Budget budget, Object value, Object index) {
    if (value instanceof PyDict dict && !dict.isSet()) {
      if (dict.remove(index) == null && dict.flavor != PyDict.Flavor.COUNTER) {
        throw PythonError.noItem("KeyError");
      }
      return;
    }
    List<Object> items = changeable(value).shift(0);
    if (index instanceof Bounds bounds) {
      PyRange picked = bounds.within(items.size());
      List<Object> all = Types.items(budget, value);
      items.clear();
      IntStream.range(0, all.size())
          .filter(i -> !picked.contains(i))
          .forEach(i -> items.add(all.get(i)));
    } else {
      items.remove((int) position(index, items.size()));
    }
  }

  private static PyList changeable(Object value) {
    if (value instanceof PyList list && !list.tuple) {
      return list;
    }
    throw PythonError.type("changes an item of " + Types.describe(value));
  }
}
