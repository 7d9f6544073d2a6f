package dev.tandem.format.python.interpreter;

import dev.tandem.problem.Domain;
import dev.tandem.problem.Limits;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** What every value of Python can be asked: its type, its truth, its length and its members. */
final class Types {
  static final Object NONE = Domain.NULL;

  private Types() {}

  static boolean isNone(Object value) {
    return NONE.equals(value);
  }

  /** The Python for a value of a domain. */
  static Object of(Budget budget, Object value) {
    if (value instanceof List<?> list) {
      List<Object> items = new ArrayList<>();
      list.forEach(item -> items.add(of(budget, item)));
      return PyList.list(budget, items);
    }
    if (value instanceof BigDecimal decimal) {
      boolean integer = decimal.scale() == 0 && decimal.toBigInteger().bitLength() >= Long.SIZE;
      return integer ? decimal.toBigInteger() : (Object) decimal.doubleValue();
    }
    return value;
  }

  static String name(Object value) {
    if (value instanceof Number) {
      return value instanceof Double ? "float" : "int";
    } else if (value instanceof Boolean) {
      return "bool";
    } else if (value instanceof String) {
      return "str";
    } else if (value instanceof PyList list) {
      return list.tuple ? "tuple" : "list";
    } else if (value instanceof PyDict dict) {
      return dict.flavor.typeName;
    } else if (value instanceof PyDict.Part part) {
      return "dict_" + part.name();
    } else if (value instanceof PyRange) {
      return "range";
    } else if (value instanceof PyIterator) {
      return "iterator";
    } else if (value instanceof PythonError error) {
      return error.type;
    }
    return isNone(value) ? "NoneType" : value instanceof Callable ? "function" : "module";
  }

  /** The type as an error names it. */
  static String describe(Object value) {
    String name = name(value);
    return isNone(value) ? "None" : (name.startsWith("i") ? "an " : "a ") + name;
  }

  static boolean truth(Object value) {
    if (value instanceof Boolean flag) {
      return flag;
    } else if (value instanceof Number number) {
      return number.doubleValue() != 0;
    } else if (value instanceof String text) {
      return !text.isEmpty();
    }
    return !isNone(value) && lengthOrNone(value) != 0;
  }

  static long length(Budget budget, Object value) {
    if (value instanceof String text) {
      budget.step(text.length() / 64);
      return text.codePointCount(0, text.length());
    }
    long length = lengthOrNone(value);
    if (length < 0) {
      throw PythonError.type("asks for the length of " + describe(value));
    }
    return length;
  }

  private static long lengthOrNone(Object value) {
    if (value instanceof PyList list) {
      return list.items.size();
    } else if (value instanceof PyDict dict) {
      return dict.size();
    } else if (value instanceof PyDict.Part part) {
      return part.dict().size();
    }
    return value instanceof PyRange range ? range.size() : -1;
  }

  static String text(Object value) {
    if (value instanceof String text) {
      return text;
    }
    throw PythonError.type("has " + describe(value) + " where text is needed");
  }

  static PyIterator iterator(Budget budget, Object value) {
    if (value instanceof PyIterator iterator) {
      return iterator;
    } else if (value instanceof PyList list) {
      return PyIterator.over(budget, list.items);
    } else if (value instanceof PyRange range) {
      long[] next = {0};
      return new PyIterator(budget, () -> next[0] < range.size() ? range.get(next[0]++) : null);
    } else if (value instanceof String text) {
      Iterator<Integer> points = text.codePoints().iterator();
      return new PyIterator(
          budget, () -> points.hasNext() ? budget.text(Character.toString(points.next())) : null);
    } else if (value instanceof PyDict dict) {
      return members(budget, dict, "keys");
    } else if (value instanceof PyDict.Part part) {
      return members(budget, part.dict(), part.name());
    }
    throw PythonError.type("takes the items of " + describe(value));
  }

  private static PyIterator members(Budget budget, PyDict dict, String part) {
    Iterator<Object> keys = dict.ordered().iterator();
    int size = dict.size();
    return new PyIterator(
        budget,
        () -> {
          Object key = keys.hasNext() ? keys.next() : null;
          Object value = key == null ? NONE : dict.get(key);
          if (dict.size() != size || value == null) {
            throw new PythonError("RuntimeError", "changes a dict or a set during a loop over it");
          }
          return key == null || part.equals("keys")
              ? key
              : part.equals("values") ? value : PyList.pair(budget, key, value);
        });
  }

  /** A copy of a value's members. */
  static List<Object> items(Budget budget, Object value) {
    if (value instanceof PyList list) {
      budget.allocate(4L * list.items.size());
      return new ArrayList<>(list.items);
    }
    Limits.PYTHON_ITEMS.check(lengthOrNone(value));
    List<Object> items = new ArrayList<>();
    for (PyIterator members = iterator(budget, value); members.hasNext(); ) {
      Limits.PYTHON_ITEMS.check(items.size() + 1L);
      budget.allocate(PyList.ITEM_BYTES);
      items.add(members.next());
    }
    return items;
  }

  /** As {@link #items}, for a caller to whom their order means nothing. */
  static List<Object> members(Budget budget, Object value) {
    return value instanceof PyDict dict ? dict.keys() : items(budget, value);
  }
}
