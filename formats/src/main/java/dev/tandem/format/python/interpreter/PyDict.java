package dev.tandem.format.python.interpreter;

import dev.tandem.problem.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A dict, or a set, which is a dict that only has keys. */
final class PyDict {
  private static final int ENTRY_BYTES = 112;

  enum Flavor {
    DICT("dict"),
    COUNTER("Counter"),
    DEFAULTING("defaultdict"),
    SET("set"),
    FROZEN("frozenset");

    final String typeName;

    Flavor(String typeName) {
      this.typeName = typeName;
    }
  }

  record Entry(Object key, Object value) {}

  /** What {@code keys()}, {@code values()} or {@code items()} returns. It follows its dict. */
  record Part(PyDict dict, String name) {}

  final Flavor flavor;

  /** What makes the missing values of a defaultdict. */
  Object factory = Types.NONE;

  private final Map<Object, Entry> entries = new LinkedHashMap<>();
  private final Budget budget;
  private final boolean ofSource;

  /** The most entries that this has held. */
  private int paidFor;

  PyDict(Budget budget, Flavor flavor) {
    budget.allocate(160);
    this.budget = budget;
    this.flavor = flavor;
    this.ofSource = budget.loading;
  }

  static PyDict setOf(Budget budget, Flavor flavor, List<Object> members) {
    PyDict set = new PyDict(budget, flavor);
    members.forEach(member -> set.put(member, Types.NONE));
    return set;
  }

  boolean isSet() {
    return flavor == Flavor.SET || flavor == Flavor.FROZEN;
  }

  int size() {
    return entries.size();
  }

  @Nullable Object get(Object key) {
    Entry entry = entries.get(Comparisons.key(budget, key));
    return entry == null ? null : entry.value();
  }

  boolean has(Object key) {
    return get(key) != null;
  }

  void put(Object key, Object value) {
    budget.changed(ofSource);
    entries.merge(
        Comparisons.key(budget, key),
        new Entry(key, value),
        (old, given) -> new Entry(old.key(), value));
    Limits.PYTHON_ITEMS.check(entries.size());
    if (entries.size() > paidFor) {
      paidFor++;
      budget.allocate(ENTRY_BYTES);
    }
  }

  @Nullable Object remove(Object key) {
    budget.changed(ofSource);
    Entry entry = entries.remove(Comparisons.key(budget, key));
    return entry == null ? null : entry.value();
  }

  void clear() {
    budget.changed(ofSource);
    budget.step(paidFor / 8);
    entries.clear();
  }

  /** A copy of the entries, in the order of their insertion. */
  List<Entry> entries() {
    budget.allocate(4L * entries.size());
    return new ArrayList<>(entries.values());
  }

  /** A copy of the keys, for a caller to whom their order means nothing. */
  List<Object> keys() {
    List<Object> keys = new ArrayList<>(entries.size());
    entries().forEach(entry -> keys.add(entry.key()));
    return keys;
  }

  /** The keys as a loop meets them. Whole numbers in a set rise, as small ones do in CPython. */
  List<Object> ordered() {
    List<Object> keys = keys();
    if (isSet() && keys.size() > 1) {
      budget.setOrdered = true;
      budget.step(4L * keys.size());
      if (keys.stream().allMatch(Long.class::isInstance)) {
        keys.sort(Comparator.comparingLong(key -> (Long) key));
      }
      if (budget.setsReversed) {
        Collections.reverse(keys);
      }
    }
    return keys;
  }

  PyDict copy() {
    PyDict copy = new PyDict(budget, flavor);
    copy.factory = factory;
    entries().forEach(entry -> copy.put(entry.key(), entry.value()));
    return copy;
  }
}
