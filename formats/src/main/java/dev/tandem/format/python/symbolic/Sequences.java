package dev.tandem.format.python.symbolic;

import dev.tandem.expression.EvaluationError;
import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Operation;
import dev.tandem.format.python.symbolic.Value.Item;
import dev.tandem.format.python.symbolic.Value.Items;
import dev.tandem.format.python.symbolic.Value.Scalar;
import dev.tandem.format.python.symbolic.Value.Shape;
import dev.tandem.problem.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Collections that are made by cutting, ordering or changing others. */
final class Sequences {
  private final Algebra algebra;
  private final ExpressionBuilder terms;

  Sequences(Algebra algebra) {
    this.algebra = algebra;
    this.terms = algebra.terms;
  }

  /** The collection after {@code collection[key] = value}. */
  Value with(Value collection, Value key, Value value) {
    List<Item> items = new ArrayList<>();
    if (collection instanceof Items dict && dict.shape() == Shape.DICT) {
      for (Item item : algebra.items(dict)) {
        int matches = algebra.equal(key, item.value());
        items.add(
            new Item(item.present(), item.value(), algebra.choose(matches, value, item.mapped())));
      }
      int missing = algebra.compare(key, "not in", dict);
      if (missing != algebra.no) {
        items.add(new Item(missing, key, value));
      }
      return Items.of(Shape.DICT, items);
    }
    List<Value> old = algebra.sequence(collection);
    int index = algebra.term(key);
    int size = terms.constant(old.size());
    int at =
        terms.choose(
            terms.compare(index, "<", algebra.no), terms.apply(Operation.ADD, index, size), index);
    int inside = terms.and(terms.compare(at, ">=", algebra.no), terms.compare(at, "<", size));
    for (int i = 0; i < old.size(); i++) {
      Value item = algebra.choose(terms.compare(at, "==", terms.constant(i)), value, old.get(i));
      items.add(
          new Item(
              algebra.yes,
              algebra.choose(inside, item, algebra.constant(EvaluationError.NO_ITEM))));
    }
    return Items.of(((Items) collection).shape(), items);
  }

  /** The bounds are start, stop and step, each a constant or None. */
  Value slice(Value collection, List<Value> bounds) {
    List<Value> all = algebra.sequence(collection);
    int size = all.size();
    int step = whole(bounds.get(2)).orElse(1);
    if (step == 0) {
      throw Translator.noFormula("a slice that steps by zero");
    }
    int least = step < 0 ? -1 : 0;
    UnaryOperator<Integer> clamp =
        at -> at < 0 ? Math.max(least, at + size) : Math.min(at, size + least);
    int stop = whole(bounds.get(1)).map(clamp).orElse(step < 0 ? -1 : size);
    List<Value> picked = new ArrayList<>();
    for (int at = whole(bounds.get(0)).map(clamp).orElse(step < 0 ? size - 1 : 0);
        step < 0 ? at > stop : at < stop;
        at += step) {
      picked.add(all.get(at));
    }
    return algebra.collect(((Items) collection).shape(), picked);
  }

  private Optional<Integer> whole(Value value) {
    Object known = terms.known(algebra.term(value));
    if (known instanceof Double number && number % 1 == 0 && Math.abs(number) < 1e9) {
      return Optional.of(number.intValue());
    }
    if (known == EvaluationError.NO_RESULT) {
      return Optional.empty();
    }
    throw Translator.noFormula("a slice or a count that depends on the variables");
  }

  Value repeated(Items sequence, Value count) {
    List<Item> items = new ArrayList<>();
    int times = whole(count).orElseThrow(() -> Translator.noFormula("None as a count"));
    for (int i = 0; i < times && !sequence.items().isEmpty(); i++) {
      items.addAll(algebra.items(sequence));
    }
    return Items.of(sequence.shape(), items);
  }

  Value reversed(Value sequence) {
    List<Item> items = new ArrayList<>(algebra.items(sequence));
    items.replaceAll(item -> new Item(item.present(), item.value()));
    Collections.reverse(items);
    return Items.of(Shape.LIST, items);
  }

  /** An insertion sort, in which each exchange is a minimum and a maximum. */
  Value sorted(Value sequence) {
    List<Value> values = algebra.sequence(sequence);
    for (int end = 1; end < values.size(); end++) {
      for (int i = end; i > 0; i--) {
        int a = algebra.term(values.get(i - 1));
        int b = algebra.term(values.get(i));
        values.set(i - 1, new Scalar(terms.apply(Operation.MIN, a, b)));
        values.set(i, new Scalar(terms.apply(Operation.MAX, a, b)));
      }
    }
    return algebra.collect(Shape.LIST, values);
  }

  Value combinations(Value sequence, Value count) {
    int length =
        whole(count)
            .filter(n -> n >= 0)
            .orElseThrow(() -> Translator.noFormula("a count that is none"));
    Limits.NESTING.check(length);
    List<Value> tuples = new ArrayList<>();
    combine(algebra.sequence(sequence), length, new ArrayList<>(), tuples);
    return algebra.collect(Shape.LIST, tuples);
  }

  private void combine(List<Value> pool, int length, List<Value> picked, List<Value> out) {
    terms.charge(1);
    if (picked.size() == length) {
      out.add(algebra.collect(Shape.TUPLE, picked));
      return;
    }
    for (int i = 0; i < pool.size(); i++) {
      picked.add(pool.get(i));
      combine(pool.subList(i + 1, pool.size()), length, picked, out);
      picked.remove(picked.size() - 1);
    }
  }

  /** {@code |}, {@code &} or {@code -} between two sets. */
  Value ofSets(Items left, String symbol, Items right) {
    boolean union = symbol.equals("|");
    List<Item> items = new ArrayList<>(union ? algebra.items(left) : List.of());
    for (Item item : algebra.items(union ? right : left)) {
      int kept =
          algebra.compare(item.value(), symbol.equals("&") ? "in" : "not in", union ? left : right);
      items.add(new Item(terms.and(item.present(), kept), item.value()));
    }
    return Items.of(Shape.SET, items);
  }
}
