package dev.tandem.format.python.interpreter;

import dev.tandem.problem.Limits;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Python's comparisons, and the keys by which dicts and sets find equal values. */
final class Comparisons {
  /** A tuple or a frozenset, spelt out. Being ordered keeps a map fast when hashes collide. */
  private record Spelt(String text) implements Comparable<Spelt> {
    @Override
    public int compareTo(Spelt other) {
      return text.compareTo(other.text);
    }
  }

  private Comparisons() {}

  static boolean holds(Budget budget, Object a, String symbol, Object b) {
    return switch (symbol) {
      case "==" -> equal(budget, a, b, 0);
      case "!=" -> !equal(budget, a, b, 0);
      case "<" -> less(budget, a, b, false, 0);
      case "<=" -> less(budget, a, b, true, 0);
      case ">" -> less(budget, b, a, false, 0);
      case ">=" -> less(budget, b, a, true, 0);
      case "in" -> contains(budget, b, a);
      case "not in" -> !contains(budget, b, a);
      case "is" -> identical(budget, a, b);
      case "is not" -> !identical(budget, a, b);
      default -> throw new IllegalArgumentException(symbol);
    };
  }

  /** Python leaves open whether equal numbers or strings are one object. Here they are. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean identical(Budget budget, Object a, Object b) {
    boolean plain = a instanceof Number || a instanceof String || a instanceof Boolean;
    return a == b || (plain && a.getClass() == b.getClass() && equal(budget, a, b, 0));
  }

  /** Equality as a collection tests its members, where a value is always equal to itself. */
  static boolean same(Budget budget, Object a, Object b) {
    return same(budget, a, b, 0);
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean same(Budget budget, Object a, Object b, int depth) {
    budget.step(1);
    return a == b || equal(budget, a, b, depth);
  }

  private static boolean equal(Budget budget, Object a, Object b, int depth) {
    if (Numbers.isNumber(a) && Numbers.isNumber(b)) {
      return Numbers.compare(budget, a, b) == 0;
    }
    Limits.NESTING.check(depth);
    if (a instanceof String text) {
      budget.step(text.length() / 64);
    } else if (a instanceof PyList x && b instanceof PyList y) {
      return x.tuple == y.tuple
          && x.items.size() == y.items.size()
          && firstDifference(budget, x, y, depth) == x.items.size();
    } else if (SetMethods.isSetLike(a) && SetMethods.isSetLike(b)) {
      return Types.length(budget, a) == Types.length(budget, b) && SetMethods.within(budget, a, b);
    } else if (a instanceof PyDict x && b instanceof PyDict y && !x.isSet() && !y.isSet()) {
      return x.size() == y.size()
          && x.entries().stream()
              .allMatch(
                  entry -> {
                    Object other = y.get(entry.key());
                    return other != null && same(budget, entry.value(), other, depth + 1);
                  });
    } else if (a instanceof PyRange x && b instanceof PyRange y) {
      return x.size() == y.size()
          && (x.size() == 0 || (x.start() == y.start() && (x.size() == 1 || x.step() == y.step())));
    }
    return a.equals(b);
  }

  private static int firstDifference(Budget budget, PyList a, PyList b, int depth) {
    int at = 0;
    while (at < Math.min(a.items.size(), b.items.size())
        && same(budget, a.items.get(at), b.items.get(at), depth + 1)) {
      at++;
    }
    return at;
  }

  static boolean less(Budget budget, Object a, Object b) {
    budget.step(1);
    return less(budget, a, b, false, 0);
  }

  private static boolean less(Budget budget, Object a, Object b, boolean orEqual, int depth) {
    double order;
    if (Numbers.isNumber(a) && Numbers.isNumber(b)) {
      order = Numbers.compare(budget, a, b);
    } else if (a instanceof String x && b instanceof String y) {
      order = compare(budget, x, y);
    } else if (a instanceof PyList x && b instanceof PyList y && x.tuple == y.tuple) {
      Limits.NESTING.check(depth);
      int at = firstDifference(budget, x, y, depth);
      if (at < Math.min(x.items.size(), y.items.size())) {
        return less(budget, x.items.get(at), y.items.get(at), orEqual, depth + 1);
      }
      order = x.items.size() - y.items.size();
    } else if (SetMethods.isSetLike(a) && SetMethods.isSetLike(b)) {
      return SetMethods.within(budget, a, b)
          && (orEqual || Types.length(budget, a) < Types.length(budget, b));
    } else {
      throw Operators.mismatch(a, "< or >", b);
    }
    return orEqual ? order <= 0 : order < 0;
  }

  /** By code points, which is not the order of Java's chars. */
  private static int compare(Budget budget, String a, String b) {
    int shorter = Math.min(a.length(), b.length());
    budget.step(shorter / 16);
    for (int i = 0; i < shorter; i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return a.codePointAt(i) - b.codePointAt(i);
      }
    }
    return a.length() - b.length();
  }

  static boolean contains(Budget budget, Object collection, Object wanted) {
    if (collection instanceof String text) {
      return StringMethods.find(budget, text, Types.text(wanted), 0) >= 0;
    } else if (collection instanceof PyDict dict) {
      return dict.has(
          dict.isSet() && wanted instanceof PyDict set && set.isSet()
              ? PyDict.setOf(budget, PyDict.Flavor.FROZEN, set.keys())
              : wanted);
    } else if (collection instanceof PyDict.Part part && part.name().equals("keys")) {
      return part.dict().has(wanted);
    } else if (collection instanceof PyRange range && wanted instanceof Long number) {
      return range.contains(number);
    }
    for (PyIterator members = Types.iterator(budget, collection); members.hasNext(); ) {
      if (same(budget, members.next(), wanted)) {
        return true;
      }
    }
    return false;
  }

  /** An object whose {@code equals} is Python's {@code ==}, so that 1, 1.0 and True are one key. */
  static Object key(Budget budget, Object value) {
    return key(budget, value, 0);
  }

  private static Object key(Budget budget, Object value, int depth) {
    Limits.NESTING.check(depth);
    budget.step(value instanceof String text ? 1 + text.length() / 64 : 1);
    if (value instanceof Boolean flag) {
      return flag ? 1L : 0L;
    } else if (value instanceof Double number && Double.isFinite(number)) {
      return number == Math.rint(number) ? key(budget, Numbers.truncate(number), depth) : value;
    } else if (value instanceof BigInteger big) {
      budget.bits(big.bitLength());
      return new Spelt(budget.text(big.toString(16)));
    } else if (value instanceof PyList list && list.tuple) {
      return spelt(budget, list.items, true, depth);
    } else if (value instanceof PyDict set && set.flavor == PyDict.Flavor.FROZEN) {
      return spelt(budget, set.keys(), false, depth);
    } else if (value instanceof PyList || value instanceof PyDict || value instanceof PyDict.Part) {
      throw PythonError.type("uses " + Types.describe(value) + " as a key or in a set");
    } else if (value instanceof Callable.Native function) {
      return new Spelt("<" + function.name());
    } else if (value instanceof Number || value instanceof String || Types.isNone(value)) {
      return value;
    }
    throw PythonError.unsupported(Types.describe(value) + " as a key");
  }

  private static Spelt spelt(Budget budget, List<Object> members, boolean ordered, int depth) {
    List<String> parts = new ArrayList<>();
    for (Object member : members) {
      Object key = key(budget, member, depth + 1);
      String text = key instanceof Spelt inner ? inner.text() : key.toString();
      budget.allocate(2L * text.length());
      parts.add(
          (key instanceof String ? "'" : key instanceof Spelt ? "*" : "#")
              + text.length()
              + ":"
              + text);
    }
    if (!ordered) {
      Collections.sort(parts);
    }
    return new Spelt((ordered ? "(" : "{") + String.join("", parts));
  }
}
