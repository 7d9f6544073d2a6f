package dev.tandem.format.xcsp;

import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Operation;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/** Reads the parameters of one global constraint into a term that is true where it holds. */
final class Globals {
  private record Task(int start, int end, int height) {}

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
    return terms.not(terms.apply(Operation.EQUAL_PAIRS, values));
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
        parts.get(3));
  }
}
