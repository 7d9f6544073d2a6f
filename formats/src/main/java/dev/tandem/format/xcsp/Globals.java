package dev.tandem.format.xcsp;

import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Operation;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.Declarations;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Variable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Reads the parameters of one global constraint into a term that is true where it holds. */
final class Globals {
  /** {@code duration} is {@link #NIL} unless the task is only a start, a duration and a height. */
  private record Task(int start, int end, int height, int duration) {}

  private static final int NIL = -1;

  private final ExpressionBuilder terms;
  private final Cursor cursor;
  private final ToIntFunction<String> argument;

  /** {@code argument} gives the term of a variable's name or a number. */
  Globals(ExpressionBuilder terms, String parameters, ToIntFunction<String> argument) {
    this.terms = terms;
    this.cursor = new Cursor(parameters, "[]{}", 0);
    this.argument = argument;
  }

  /** The term that is true where the constraint holds. */
  int read(String reference, int[] scope) {
    int holds =
        switch (reference.toLowerCase(Locale.ROOT)) {
          case "global:alldifferent" -> allDifferent(scope);
          case "global:weightedsum" -> weightedSum();
          case "global:element" -> element();
          case "global:cumulative" -> cumulative();
          default ->
              throw new InputException(
                  Spelling.brief(reference)
                      + " is not supported; allDifferent, weightedSum, element and cumulative are");
        };
    cursor.expect("");
    return holds;
  }

  /**
   * A cumulative whose variables are just the starts of its tasks, and whose numbers are whole.
   *
   * @param variableAt gives a variable of the problem by its index
   */
  Optional<Cumulative> resource(String reference, IntFunction<Variable> variableAt) {
    if (!reference.equalsIgnoreCase("global:cumulative")) {
      return Optional.empty();
    }
    List<Task> tasks = list(() -> task(new ArrayList<>()));
    boolean atMost = !cursor.peek().startsWith("<") || comparison().equals("<=");
    long capacity = amount(value());
    cursor.expect("");
    Map<Integer, Task> byStart = new HashMap<>();
    tasks.forEach(task -> byStart.put(task.start, task));
    int[] scope = terms.scope();
    List<Variable> starts = Arrays.stream(scope).mapToObj(variableAt).toList();
    List<Task> ordered =
        Arrays.stream(scope)
            .mapToObj(index -> byStart.get(terms.variable(index, variableAt.apply(index).domain())))
            .filter(task -> task != null && amount(task.duration) >= 0 && amount(task.height) >= 0)
            .toList();
    if (!atMost
        || capacity < 0
        || ordered.size() != scope.length
        || ordered.size() != tasks.size()
        || !starts.stream().map(Variable::domain).distinct().allMatch(Globals::isWhole)) {
      return Optional.empty();
    }
    return Optional.of(
        Declarations.cumulative(
            starts,
            ordered.stream().mapToLong(task -> amount(task.duration)).toArray(),
            ordered.stream().map(task -> BigDecimal.valueOf(amount(task.height))).toList(),
            List.of(BigDecimal.valueOf(capacity)),
            false));
  }

  /** The whole number that a term always is, or a negative one if it is none. */
  private long amount(int term) {
    return term != NIL && terms.known(term) instanceof Double n && n == n.intValue()
        ? n.intValue()
        : -1;
  }

  private static boolean isWhole(Domain domain) {
    return domain.isRange()
        || IntStream.range(0, domain.size()).allMatch(i -> domain.value(i) instanceof Long);
  }

  private int value() {
    if (!cursor.hasMore() || "[]{}".contains(cursor.peek())) {
      throw cursor.unexpected("a variable or a number");
    }
    return argument.applyAsInt(cursor.take());
  }

  private <T> List<T> list(Supplier<T> item) {
    cursor.expect("[");
    List<T> items = new ArrayList<>();
    while (!cursor.accept("]")) {
      items.add(item.get());
    }
    return items;
  }

  private int add(int a, int b) {
    return terms.apply(Operation.ADD, a, b);
  }

  private String comparison() {
    String symbol = Functional.COMPARISONS.get(cursor.peek().replaceAll("[</>]", ""));
    if (symbol == null) {
      throw cursor.unexpected("a comparison such as <eq/> or <le/>");
    }
    cursor.take();
    return symbol;
  }

  /** XCSP 2.0 gives no parameters, and means the scope. */
  private int allDifferent(int[] scope) {
    int[] values =
        cursor.hasMore() ? list(this::value).stream().mapToInt(Integer::intValue).toArray() : scope;
    return terms.compare(
        terms.apply(Operation.DISTINCT, values), "==", terms.constant(values.length));
  }

  private int weightedSum() {
    int sum = list(this::product).stream().reduce(terms.constant(0), this::add);
    return terms.compare(sum, comparison(), value());
  }

  private int product() {
    List<Integer> parts = dictionary(List.of("coef", "var"));
    if (parts.size() != 2 || parts.contains(NIL)) {
      throw new InputException("a term of the sum needs a coefficient and a variable, as in {2 X}");
    }
    return terms.apply(Operation.MULTIPLY, parts.get(0), parts.get(1));
  }

  /** Values in the order of {@code keys}, written {@code {2 X}} or {@code {/var X /coef 2}}. */
  private List<Integer> dictionary(List<String> keys) {
    cursor.expect("{");
    boolean keyed = cursor.peek().startsWith("/");
    List<Integer> parts = new ArrayList<>(Collections.nCopies(keyed ? keys.size() : 0, NIL));
    while (!cursor.accept("}")) {
      if (keyed) {
        int position =
            cursor.peek().startsWith("/") ? keys.indexOf(cursor.peek().substring(1)) : -1;
        if (position < 0 || parts.get(position) != NIL) {
          throw cursor.unexpected(
              "each of the keys /" + String.join(", /", keys) + " at most once,");
        }
        cursor.take();
        parts.set(position, valueOrNil());
      } else {
        parts.add(valueOrNil());
      }
    }
    return parts;
  }

  private int valueOrNil() {
    return cursor.accept("<nil/>") ? NIL : value();
  }

  /** The index counts from 1. */
  private int element() {
    int index = value();
    List<Integer> table = list(this::value);
    int value = value();
    int holds = terms.constant(false);
    for (int i = 0; i < table.size(); i++) {
      int chosen = terms.compare(index, "==", terms.constant(i + 1));
      holds = terms.choose(chosen, terms.compare(table.get(i), "==", value), holds);
    }
    return holds;
  }

  /** The load is highest when some task starts. FRODO may say how it compares with the limit. */
  private int cumulative() {
    List<Integer> conditions = new ArrayList<>();
    List<Task> tasks = list(() -> task(conditions));
    int zero = terms.constant(0);
    int peak = zero;
    for (Task starting : tasks) {
      int load = zero;
      for (Task task : tasks) {
        int running =
            terms.and(
                terms.compare(task.start(), "<=", starting.start()),
                terms.compare(starting.start(), "<", task.end()));
        load = add(load, terms.choose(running, task.height(), zero));
      }
      peak = terms.apply(Operation.MAX, peak, load);
    }
    String symbol = cursor.peek().startsWith("<") ? comparison() : "<=";
    return conditions.stream().reduce(terms.compare(peak, symbol, value()), terms::and);
  }

  /** {start duration end height}, with one of the first three perhaps nil; FRODO has no end. */
  private Task task(List<Integer> conditions) {
    List<Integer> parts = dictionary(List.of("origin", "duration", "end", "height"));
    if (parts.size() == 3) {
      parts.add(2, NIL);
    }
    if (parts.size() != 4 || parts.get(3) < 0 || parts.indexOf(NIL) != parts.lastIndexOf(NIL)) {
      throw new InputException("a task needs a height, and two of its start, duration and end");
    }
    int start = parts.get(0);
    int duration = parts.get(1);
    int end = parts.get(2);
    if (!parts.contains(NIL)) {
      conditions.add(terms.compare(add(start, duration), "==", end));
    }
    return new Task(
        start < 0 ? terms.apply(Operation.SUBTRACT, end, duration) : start,
        end < 0 ? add(start, duration) : end,
        parts.get(3),
        end < 0 ? duration : NIL);
  }
}
