package dev.tandem.format.python.interpreter;

import dev.tandem.problem.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The built-in functions that work through members, and those of {@code itertools}. */
final class Iterations {
  private Iterations() {}

  static void defineBuiltIns(Namespace all) {
    all.define("sum", a -> fold(a, a.get(1, "start", 0L), "+"));
    all.define("min", a -> extreme(a, true));
    all.define("max", a -> extreme(a, false));
    all.define("any", a -> anyIs(a, true));
    all.define("all", a -> !anyIs(a, false));
    all.define("sorted", a -> PyList.list(a.budget, ListMethods.sorted(a.items(0), a)));
    all.define("reversed", Iterations::reversed);
    all.define("iter", a -> a.iterator(0));
    all.define("next", Iterations::next);
    all.define("enumerate", Iterations::enumerate);
    all.define("zip", Iterations::zip);
    all.define("map", Iterations::map);
    all.define("filter", Iterations::filter);
  }

  static Namespace itertools() {
    Namespace all = new Namespace("itertools");
    all.define("chain", a -> chain(a.budget, a.from(0).iterator()));
    all.define("product", Iterations::product);
    all.define(
        "combinations",
        a ->
            selections(
                a, (picked, next) -> picked.isEmpty() || next > picked.get(picked.size() - 1)));
    all.define("permutations", a -> selections(a, (picked, next) -> !picked.contains(next)));
    all.define("pairwise", Iterations::pairwise);
    all.define("accumulate", Iterations::accumulate);
    return all;
  }

  static Object fold(Arguments call, Object start, String symbol) {
    if (start instanceof String && symbol.equals("+")) {
      throw PythonError.type("sums text. Use join");
    }
    Object total = start;
    for (Iterator<Object> items = call.iterator(0); items.hasNext(); ) {
      total = Operators.binary(call.budget, total, symbol, items.next());
    }
    return total;
  }

  private static Object extreme(Arguments call, boolean least) {
    Object key = call.keyword("key", Types.NONE);
    Object best = call.has("default") ? call.keyword("default", Types.NONE) : null;
    Object bestKey = null;
    Iterator<Object> items = call.count() > 1 ? call.from(0).iterator() : call.iterator(0);
    while (items.hasNext()) {
      Object item = items.next();
      Object its = Types.isNone(key) ? item : call.call(key, item);
      if (bestKey == null
          || Comparisons.less(call.budget, least ? its : bestKey, least ? bestKey : its)) {
        best = item;
        bestKey = its;
      }
    }
    if (best == null) {
      throw PythonError.value("takes the " + (least ? "min" : "max") + " of nothing");
    }
    return best;
  }

  private static boolean anyIs(Arguments call, boolean wanted) {
    for (Iterator<Object> items = call.iterator(0); items.hasNext(); ) {
      if (Types.truth(items.next()) == wanted) {
        return true;
      }
    }
    return false;
  }

  private static Object reversed(Arguments call) {
    Object value = call.get(0);
    if (value instanceof PyIterator || (value instanceof PyDict set && set.isSet())) {
      throw PythonError.type("reverses " + Types.describe(value));
    }
    if (value instanceof PyRange range) {
      return Types.iterator(
          call.budget, new PyRange(range.get(range.size() - 1), -range.step(), range.size()));
    }
    List<Object> items = value instanceof PyList list ? list.items : call.items(0);
    int[] left = {items.size()};
    return new PyIterator(
        call.budget, () -> left[0] > 0 && left[0] <= items.size() ? items.get(--left[0]) : null);
  }

  private static Object next(Arguments call) {
    if (!(call.get(0) instanceof PyIterator items)) {
      throw PythonError.type("calls next() on " + Types.describe(call.get(0)));
    }
    Object absent = call.get(1, Types.NONE);
    return call.count() < 2 || items.hasNext() ? items.next() : absent;
  }

  private static Object enumerate(Arguments call) {
    Budget budget = call.budget;
    Iterator<Object> items = Types.iterator(budget, call.named(0, "iterable"));
    Object[] count = {Numbers.of(Numbers.toBig(call.get(1, "start", 0L)))};
    return new PyIterator(
        budget,
        () -> {
          Object index = count[0];
          count[0] = Numbers.apply(budget, index, "+", 1L);
          return items.hasNext() ? PyList.pair(budget, index, items.next()) : null;
        });
  }

  private static List<PyIterator> columns(Arguments call, int from) {
    return call.from(from).stream().map(column -> Types.iterator(call.budget, column)).toList();
  }

  private static @Nullable List<Object> row(List<PyIterator> columns, boolean strict) {
    List<Object> row = new ArrayList<>();
    for (PyIterator column : columns) {
      if (!column.hasNext()) {
        if (strict && (!row.isEmpty() || columns.stream().anyMatch(PyIterator::hasNext))) {
          throw PythonError.value("zips sequences of different lengths");
        }
        return null;
      }
      row.add(column.next());
    }
    return row.isEmpty() ? null : row;
  }

  private static Object zip(Arguments call) {
    List<PyIterator> columns = columns(call, 0);
    boolean strict = Types.truth(call.keyword("strict", false));
    return new PyIterator(
        call.budget,
        () -> {
          List<Object> row = row(columns, strict);
          return row == null ? null : PyList.tuple(call.budget, row);
        });
  }

  private static Object map(Arguments call) {
    Object function = call.get(0);
    call.get(1);
    List<PyIterator> columns = columns(call, 1);
    return new PyIterator(
        call.budget,
        () -> {
          List<Object> row = row(columns, false);
          return row == null ? null : call.call(function, row.toArray());
        });
  }

  private static Object filter(Arguments call) {
    Object test = call.get(0);
    Iterator<Object> items = call.iterator(1);
    return new PyIterator(
        call.budget,
        () -> {
          while (items.hasNext()) {
            Object item = items.next();
            if (Types.truth(Types.isNone(test) ? item : call.call(test, item))) {
              return item;
            }
          }
          return null;
        });
  }

  static Object chain(Budget budget, Iterator<Object> sequences) {
    PyIterator[] current = {PyIterator.over(budget, List.of())};
    return new PyIterator(
        budget,
        () -> {
          while (!current[0].hasNext() && sequences.hasNext()) {
            current[0] = Types.iterator(budget, sequences.next());
          }
          return current[0].hasNext() ? current[0].next() : null;
        });
  }

  private static Object pairwise(Arguments call) {
    List<Object> items = call.items(0);
    List<Object> pairs = new ArrayList<>();
    for (int i = 1; i < items.size(); i++) {
      pairs.add(PyList.pair(call.budget, items.get(i - 1), items.get(i)));
    }
    return PyIterator.over(call.budget, pairs);
  }

  private static Object accumulate(Arguments call) {
    List<Object> items = call.items(0);
    Object function = call.get(1, "func", Types.NONE);
    for (int i = 1; i < items.size(); i++) {
      items.set(
          i,
          Types.isNone(function)
              ? Operators.binary(call.budget, items.get(i - 1), "+", items.get(i))
              : call.call(function, items.get(i - 1), items.get(i)));
    }
    return PyIterator.over(call.budget, items);
  }

  /** Whether the item at an index may follow those at some others. */
  private interface Follows {
    boolean test(List<Integer> picked, int next);
  }

  private static Object product(Arguments call) {
    List<List<Object>> once =
        call.from(0).stream().map(pool -> Types.items(call.budget, pool)).toList();
    List<List<Object>> pools =
        Collections.nCopies(length(call.keyword("repeat", 1L)), once).stream()
            .flatMap(List::stream)
            .toList();
    return tuples(call.budget, pools, (picked, next) -> true);
  }

  private static Object selections(Arguments call, Follows follows) {
    List<Object> pool = call.items(0);
    Object given = call.get(1, "r", Types.NONE);
    int length = length(Types.isNone(given) ? (Object) (long) pool.size() : given);
    return tuples(
        call.budget, Collections.nCopies(length, length > pool.size() ? List.of() : pool), follows);
  }

  private static int length(Object given) {
    long length = Numbers.toLong(given);
    if (length < 0) {
      throw PythonError.value("asks for a negative number of items");
    }
    Limits.NESTING.check(length);
    return (int) length;
  }

  private static Object tuples(Budget budget, List<List<Object>> pools, Follows follows) {
    Limits.NESTING.check(pools.size());
    List<Object> tuples = new ArrayList<>();
    extend(budget, pools, follows, new ArrayList<>(), tuples);
    return PyIterator.over(budget, tuples);
  }

  private static void extend(
      Budget budget,
      List<List<Object>> pools,
      Follows follows,
      List<Integer> picked,
      List<Object> out) {
    if (picked.size() == pools.size()) {
      out.add(
          PyList.tuple(
              budget,
              IntStream.range(0, picked.size())
                  .mapToObj(i -> pools.get(i).get(picked.get(i)))
                  .toList()));
      return;
    }
    for (int next = 0; next < pools.get(picked.size()).size(); next++) {
      budget.step(1 + picked.size() / 4);
      if (follows.test(picked, next)) {
        picked.add(next);
        extend(budget, pools, follows, picked, out);
        picked.remove(picked.size() - 1);
      }
    }
  }
}
