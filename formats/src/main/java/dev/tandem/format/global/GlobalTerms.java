package dev.tandem.format.global;

import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Operation;
import dev.tandem.format.cost.Formulas;
import dev.tandem.format.cost.TableCost;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The terms that one global function is made of. A <i>position</i> is a place in its scope as the
 * file lists it. Values are known by their indices, unless {@link #knowValuesByName} is called.
 */
final class GlobalTerms {
  /** Past every sum of values, and still exact as a double. */
  private static final long FAR = 1L << 50;

  final ExpressionBuilder builder = Formulas.builder();
  final GlobalArguments arguments;
  final int zero;
  final int forbidden;
  private final Objective objective;
  private final List<Domain> domains;
  private final int[] listed;
  private final int[] inputs;
  private final Map<Integer, Integer> positions = new HashMap<>();

  private final Map<Integer, int[]> summands = new HashMap<>();

  /** The number that stands for each name of a value, if values are known by their names. */
  private final Map<String, Integer> keys = new HashMap<>();

  /** For each domain, the key of each of its values. Empty if keys are indices. */
  private final IdentityHashMap<Domain, List<Object>> keysOf = new IdentityHashMap<>();

  GlobalTerms(GlobalArguments arguments, int[] listed, List<Domain> domains, Objective objective) {
    this.arguments = arguments;
    this.objective = objective;
    this.domains = domains;
    this.listed = listed;
    this.inputs = new int[listed.length];
    for (int position = 0; position < listed.length; position++) {
      builder.charge(domain(position).isRange() ? 0 : size(position));
      inputs[position] = builder.variable(listed[position], domain(position));
      positions.putIfAbsent(listed[position], position);
    }
    this.zero = builder.constant(0);
    this.forbidden =
        builder.constant(minimises() ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
  }

  /** From now on, equal names are one value, wherever they stand in their domains. */
  void knowValuesByName() {
    if (Arrays.stream(all()).allMatch(position -> domain(position).isRange())) {
      return;
    }
    for (int position : all()) {
      builder.charge(domain(position).isRange() ? size(position) : 0);
      keysOf.computeIfAbsent(
          domain(position),
          domain ->
              IntStream.range(0, domain.size())
                  .<Object>mapToObj(i -> key(name(domain, i)))
                  .toList());
    }
  }

  private static String name(Domain domain, int index) {
    return domain.isRange() ? GlobalArguments.unnamed(index) : domain.value(index).toString();
  }

  private int key(String name) {
    return keys.computeIfAbsent(name, unused -> keys.size());
  }

  /** Whether some name has different indices in the scope's domains. */
  boolean namesHaveMoved() {
    Map<Object, Integer> indices = new HashMap<>();
    return Arrays.stream(all())
        .mapToObj(this::domain)
        .filter(domain -> !domain.isRange())
        .distinct()
        .anyMatch(
            domain ->
                IntStream.range(0, domain.size())
                    .anyMatch(i -> indices.computeIfAbsent(domain.value(i), name -> i) != i));
  }

  boolean minimises() {
    return objective == Objective.MIN;
  }

  int arity() {
    return listed.length;
  }

  /** The positions from one up to, and without, another. */
  static int[] between(int from, int to) {
    return IntStream.range(from, to).toArray();
  }

  int[] all() {
    return between(0, arity());
  }

  private Domain domain(int position) {
    return domains.get(listed[position]);
  }

  int size(int position) {
    return domain(position).size();
  }

  int largestSize() {
    return Arrays.stream(all()).map(this::size).max().orElse(0);
  }

  /** Reads a variable, and returns its position. */
  int readPosition() throws IOException {
    int variable = arguments.variable();
    Integer position = positions.get(variable);
    if (position == null) {
      throw new InputException("its parameters name variable " + variable + ", outside its scope");
    }
    return position;
  }

  /** Reads a value that is meant for the whole scope. */
  long readValue() throws IOException {
    builder.charge(1);
    return keysOf.isEmpty() ? arguments.value(listed) : key(arguments.valueName(listed));
  }

  long readValue(int position) throws IOException {
    builder.charge(1);
    return arguments.value(listed[position]);
  }

  int readNumber() throws IOException {
    return number(arguments.integer("a parameter"));
  }

  int number(long number) {
    return builder.constant(Math.max(-FAR, Math.min(FAR, number)));
  }

  /** Reads a cost that may also be a gain. */
  int readWeight() throws IOException {
    return constant(arguments.cost());
  }

  /** Reads the cost of a violation. */
  int readCost() throws IOException {
    TableCost cost = arguments.cost();
    if (!cost.forbidden() && (minimises() ? cost.units() < 0 : cost.units() > 0)) {
      throw new InputException(
          "a violation cannot be a gain, but its cost is %s when %s"
              .formatted(cost, minimises() ? "minimising" : "maximising"));
    }
    return constant(cost);
  }

  private int constant(TableCost cost) {
    if (cost.forbidden()) {
      return forbidden;
    }
    return cost.scale() == 0 ? builder.constant(cost.units()) : builder.constant(cost.decimal());
  }

  /** 1 where the variable at a position takes a value, and else 0. */
  int is(int position, long value) {
    List<Object> known = keysOf.get(domain(position));
    long index = known == null ? value : known.indexOf((int) value);
    if (index < 0 || index >= size(position)) {
      builder.charge(1);
      return zero;
    }
    int named = builder.constant(domain(position).value((int) index));
    return builder.compare(inputs[position], "==", named);
  }

  /** The index, or the key, of the value that the variable at a position takes. */
  int index(int position) {
    List<Object> known = keysOf.get(domain(position));
    if (known != null) {
      return builder.lookup(listed[position], domain(position), known);
    }
    if (domain(position).isRange()) {
      return inputs[position];
    }
    int index = zero;
    for (int value = 1; value < size(position); value++) {
      index = builder.choose(is(position, value), number(value), index);
    }
    return index;
  }

  int[] indices() {
    return Arrays.stream(all()).map(this::index).toArray();
  }

  /** How many of the variables at some positions take a value. */
  int count(int[] among, long value) {
    return sum(Arrays.stream(among).map(position -> is(position, value)));
  }

  int sum(IntStream terms) {
    return terms.reduce(zero, this::plus);
  }

  /** A sum that leaves out a zero. */
  int plus(int a, int b) {
    return a == zero ? b : b == zero ? a : builder.apply(Operation.ADD, a, b);
  }

  /** The sum of two costs, which {@link #partsOf} can take apart again. */
  int plusPart(int cost, int part) {
    int sum = plus(cost, part);
    if (cost != zero && part != zero) {
      summands.put(sum, new int[] {cost, part});
    }
    return sum;
  }

  List<Integer> partsOf(int cost) {
    Deque<Integer> parts = new ArrayDeque<>(List.of(cost));
    for (int[] two = summands.get(cost);
        two != null && two[0] < parts.element();
        two = summands.get(two[0])) {
      parts.remove();
      parts.push(two[1]);
      parts.push(two[0]);
    }
    return List.copyOf(parts);
  }

  int minus(int a, int b) {
    return builder.apply(Operation.SUBTRACT, a, b);
  }

  /** By how much one term passes another, or 0. */
  int excess(int a, int b) {
    return builder.apply(Operation.MAX, minus(a, b), zero);
  }

  /** The cost of a number of violations. */
  int times(int violations, int each) {
    return each == forbidden
        ? builder.choose(violations, forbidden, zero)
        : builder.apply(Operation.MULTIPLY, violations, each);
  }

  /** No cost where a condition holds, and forbidden elsewhere. */
  int require(int condition) {
    return builder.choose(condition, zero, forbidden);
  }

  /** The better of two costs. */
  int better(int a, int b) {
    if (a == forbidden || b == forbidden) {
      return a == forbidden ? b : a;
    }
    return builder.apply(minimises() ? Operation.MIN : Operation.MAX, a, b);
  }

  /** The worse of two costs. */
  int worse(int a, int b) {
    return builder.apply(minimises() ? Operation.MAX : Operation.MIN, a, b);
  }
}
