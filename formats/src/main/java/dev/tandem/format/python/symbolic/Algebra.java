package dev.tandem.format.python.symbolic;

import dev.tandem.expression.EvaluationError;
import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Operation;
import dev.tandem.format.python.symbolic.Value.Item;
import dev.tandem.format.python.symbolic.Value.Items;
import dev.tandem.format.python.symbolic.Value.Scalar;
import dev.tandem.format.python.symbolic.Value.Shape;
import dev.tandem.problem.InputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Python's operators on {@link Value}s. Collections are unrolled into terms on their members. */
final class Algebra {
  final ExpressionBuilder terms;
  final int yes;
  final int no;

  Algebra(ExpressionBuilder terms) {
    this.terms = terms;
    this.yes = terms.constant(1);
    this.no = terms.constant(0);
  }

  Scalar constant(Object value) {
    return new Scalar(terms.constant(value));
  }

  Scalar apply(Operation operation, int... operands) {
    return new Scalar(terms.apply(operation, operands));
  }

  int term(Value value) {
    if (value instanceof Scalar scalar) {
      return scalar.term();
    }
    throw new InputException(
        value instanceof Items
            ? "a list, tuple, set or dict stands where a number should be"
            : "it uses a value that is not always a number or a string");
  }

  List<Item> items(Value value) {
    if (!(value instanceof Items collection)) {
      throw new InputException(
          "it takes apart a string, or a value that is not always a collection");
    }
    terms.charge(collection.items().size());
    return collection.items();
  }

  Items collect(Shape shape, List<Value> values) {
    return gather(shape, values.stream().map(value -> new Item(yes, value)).toList());
  }

  /** In a set or a dict, a member is absent where a later one equals it. */
  Items gather(Shape shape, List<Item> items) {
    terms.charge(items.size());
    if (shape == Shape.LIST || shape == Shape.TUPLE || areDistinctConstants(items)) {
      return Items.of(shape, items);
    }
    List<Item> distinct = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      Item item = items.get(i);
      int repeated = contains(items.subList(i + 1, items.size()), item.value());
      distinct.add(
          new Item(terms.and(item.present(), terms.not(repeated)), item.value(), item.mapped()));
    }
    return Items.of(shape, distinct);
  }

  private boolean areDistinctConstants(List<Item> items) {
    Set<List<Object>> seen = new HashSet<>();
    for (Item item : items) {
      List<Object> key = new ArrayList<>();
      for (Item part : item.value() instanceof Items tuple ? items(tuple) : List.of(item)) {
        Object known = part.value() instanceof Scalar scalar ? terms.known(scalar.term()) : null;
        if (known == null || part.present() != yes) {
          return false;
        }
        key.add(known instanceof Double number ? (Object) (number + 0.0) : known);
      }
      if (!seen.add(key)) {
        return false;
      }
    }
    return true;
  }

  /** A term that is nonzero where Python takes the value as true. */
  int truth(Value value) {
    return value instanceof Items ? size(value) : term(value);
  }

  int size(Value collection) {
    int size = no;
    for (Item item : items(collection)) {
      size = terms.apply(Operation.ADD, size, item.present());
    }
    return size;
  }

  /** The size of the set of a collection's members, without comparing each pair if it can. */
  int countDistinct(Value collection) {
    List<Item> items = items(collection);
    if (items.size() > 2
        && items.stream().allMatch(i -> i.present() == yes && i.value() instanceof Scalar)) {
      return terms.apply(
          Operation.DISTINCT, items.stream().mapToInt(item -> term(item.value())).toArray());
    }
    return size(
        gather(Shape.SET, items.stream().map(i -> new Item(i.present(), i.value())).toList()));
  }

  Value choose(int condition, Value then, Value otherwise) {
    terms.charge(1);
    if (terms.known(condition) instanceof Double known) {
      return known != 0 ? then : otherwise;
    }
    if (then instanceof Scalar a && otherwise instanceof Scalar b) {
      return new Scalar(terms.choose(condition, a.term(), b.term()));
    }
    Value first = isFault(then) ? spread(then, otherwise) : then;
    Value second = isFault(otherwise) ? spread(otherwise, then) : otherwise;
    if (!(first instanceof Items a) || !(second instanceof Items b) || a.shape() != b.shape()) {
      return new Value.Mixed();
    }
    List<Item> merged = new ArrayList<>();
    for (int i = 0; i < Math.max(a.items().size(), b.items().size()); i++) {
      Item x = i < a.items().size() ? a.items().get(i) : absent(b.items().get(i));
      Item y = i < b.items().size() ? b.items().get(i) : absent(x);
      Value value = either(condition, x.value(), y.value());
      merged.add(
          new Item(
              x.present() == y.present()
                  ? x.present()
                  : terms.choose(condition, x.present(), y.present()),
              value,
              a.shape() == Shape.DICT ? either(condition, x.mapped(), y.mapped()) : value));
    }
    return Items.of(a.shape(), merged);
  }

  /** As {@link #choose}, but a value that both sides share stays as constant as it was. */
  @SuppressWarnings("ReferenceEquality")
  Value either(int condition, Value then, Value otherwise) {
    terms.charge(1);
    boolean function =
        then instanceof Value.Defined
            || then instanceof Value.Named
            || then instanceof Value.Source;
    return (then instanceof Scalar && then.equals(otherwise)) || (function && then == otherwise)
        ? then
        : choose(condition, then, otherwise);
  }

  private Item absent(Item like) {
    return new Item(no, like.value(), like.mapped());
  }

  private boolean isFault(Value value) {
    return value instanceof Scalar scalar && terms.known(scalar.term()) instanceof EvaluationError;
  }

  /** A fault in the shape of another value, so that any use of any part of it fails. */
  private Value spread(Value fault, Value like) {
    if (!(like instanceof Items collection)) {
      return fault;
    }
    List<Item> items = new ArrayList<>();
    for (Item item : items(collection)) {
      items.add(new Item(term(fault), item.value(), item.mapped()));
    }
    return Items.of(collection.shape(), items);
  }

  int compare(Value left, String symbol, Value right) {
    return switch (symbol) {
      case "in" -> contains(items(right), left);
      case "not in" -> terms.not(contains(items(right), left));
      case "==" -> equal(left, right);
      case "!=" -> terms.not(equal(left, right));
      case "is", "is not" -> throw Translator.noFormula("'is' on several variables");
      default -> terms.compare(term(left), symbol, term(right));
    };
  }

  private int contains(List<Item> items, Value wanted) {
    int found = no;
    for (Item item : items) {
      found = terms.or(found, terms.and(item.present(), equal(wanted, item.value())));
    }
    return found;
  }

  int equal(Value left, Value right) {
    if (!(left instanceof Items a) || !(right instanceof Items b)) {
      return terms.apply(Operation.EQUAL, term(left), term(right));
    }
    if (a.shape() != b.shape()) {
      return no;
    }
    int equal = terms.apply(Operation.EQUAL, size(a), size(b));
    if (a.shape() == Shape.SET) {
      for (Item item : items(a)) {
        equal =
            terms.and(equal, terms.or(terms.not(item.present()), contains(items(b), item.value())));
      }
      return equal;
    }
    List<Value> first = sequence(a);
    List<Value> second = sequence(b);
    for (int i = 0; i < Math.min(first.size(), second.size()); i++) {
      equal = terms.and(equal, equal(first.get(i), second.get(i)));
    }
    return equal;
  }

  /** The members of a list or tuple whose length depends on no variable. */
  List<Value> sequence(Value value) {
    List<Value> values = new ArrayList<>();
    for (Item item : items(value)) {
      Shape shape = ((Items) value).shape();
      if (shape == Shape.SET
          || shape == Shape.DICT
          || (item.present() != yes && item.present() != no)) {
        throw new InputException("a list or tuple of a fixed length is needed here");
      }
      if (item.present() == yes) {
        values.add(item.value());
      }
    }
    return values;
  }

  /** {@code collection[key]}, or {@code missing} where there is no such item. */
  Value index(Value collection, Value key, Value missing) {
    List<Item> items = items(collection);
    boolean dict = ((Items) collection).shape() == Shape.DICT;
    int wanted = no;
    if (!dict) {
      int fromEnd = terms.apply(Operation.ADD, term(key), size(collection));
      wanted = terms.choose(terms.compare(term(key), "<", no), fromEnd, term(key));
    }
    Value found = missing;
    int position = no;
    for (Item item : items) {
      int matches = dict ? equal(key, item.value()) : terms.compare(wanted, "==", position);
      found = choose(terms.and(item.present(), matches), item.mapped(), found);
      position = terms.apply(Operation.ADD, position, item.present());
    }
    return found;
  }

  Value binary(Value left, String symbol, Value right) {
    if (symbol.equals("+")
        && left instanceof Items a
        && a.shape() != Shape.SET
        && a.shape() != Shape.DICT) {
      List<Item> joined = new ArrayList<>(items(left));
      joined.addAll(items(right));
      return Items.of(a.shape(), joined);
    }
    if (left instanceof Items a
        && right instanceof Items b
        && a.shape() == Shape.SET
        && b.shape() == Shape.SET
        && "|&-".contains(symbol)) {
      return new Sequences(this).ofSets(a, symbol, b);
    }
    if (symbol.equals("*")
        && left instanceof Items a
        && (a.shape() == Shape.LIST || a.shape() == Shape.TUPLE)) {
      return new Sequences(this).repeated(a, right);
    }
    int a = term(left);
    int b = term(right);
    return switch (symbol) {
      case "+" -> apply(Operation.ADD, a, b);
      case "-" -> apply(Operation.SUBTRACT, a, b);
      case "*" -> apply(Operation.MULTIPLY, a, b);
      case "/" -> apply(Operation.DIVIDE, a, b);
      case "//" -> apply(Operation.FLOOR_DIVIDE, a, b);
      case "%" -> apply(Operation.MODULO, a, b);
      case "**" -> apply(Operation.POWER, a, b);
      case "&" -> apply(Operation.BIT_AND, a, b);
      case "|" -> apply(Operation.BIT_OR, a, b);
      case "^" -> apply(Operation.BIT_XOR, a, b);
      case "<<" -> apply(Operation.MULTIPLY, a, twoTo(b));
      case ">>" -> apply(Operation.FLOOR_DIVIDE, a, twoTo(b));
      default -> throw new IllegalArgumentException(symbol);
    };
  }

  private int twoTo(int exponent) {
    return terms.choose(
        terms.compare(exponent, "<", no),
        terms.constant(EvaluationError.UNDEFINED),
        terms.apply(Operation.POWER, terms.constant(2), exponent));
  }
}
