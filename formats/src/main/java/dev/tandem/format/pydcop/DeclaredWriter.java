package dev.tandem.format.pydcop;

import dev.tandem.expression.Formula;
import dev.tandem.format.python.PythonPrinter;
import dev.tandem.format.python.TermPrinter;
import dev.tandem.format.yaml.Scalars;
import dev.tandem.problem.AllDifferent;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.Decimals;
import dev.tandem.problem.Declarations;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Runs;
import dev.tandem.problem.Sum;
import dev.tandem.problem.SumLimit;
import dev.tandem.problem.Variable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes a constraint as its own type if the user declared it so and that type can say it, and
 * otherwise as plain Python, which pyDCOP reads.
 */
final class DeclaredWriter {
  private final boolean typed;
  private final List<Variable> scope;
  private final Objective objective;
  private final PythonNames python;
  private final List<String> lines = new ArrayList<>();

  private DeclaredWriter(boolean typed, List<Variable> scope, Objective objective) {
    this.typed = typed;
    this.scope = scope;
    this.objective = objective;
    this.python = PythonNames.of(scope);
  }

  /** The lines under the constraint's name; none if it can only be written as a table. */
  static List<String> lines(Constraint constraint, List<Variable> scope, Objective objective) {
    DeclaredWriter writer = new DeclaredWriter(constraint.wasDeclared(), scope, objective);
    CostFunction function = constraint.function();
    if (constraint.original() instanceof Formula formula) {
      writer.original(formula, function instanceof Sum sum ? sum.terms().size() : scope.size());
    } else if (function instanceof Sum sum) {
      writer.sum(sum);
    } else if (function instanceof Runs runs) {
      writer.runs(runs);
    } else if (function instanceof Cumulative resource) {
      writer.resource(resource);
    } else {
      writer.allDifferent((AllDifferent) function);
    }
    return writer.lines;
  }

  private void original(Formula formula, int terms) {
    List<Domain> domains = scope.stream().map(Variable::domain).toList();
    List<String> body =
        new ArrayList<>(PythonPrinter.lines(formula.expression(), python.names(), domains));
    if (Math.min(terms, scope.size()) < 3) {
      // So short a function is recognised again only if it calls sum.
      body.add(body.remove(body.size() - 1).replaceFirst("return (.*)", "return sum([$1])"));
    }
    lines.addAll(python.intention(body));
  }

  private void sum(Sum sum) {
    Sum.Limit low = sum.atLeast();
    Sum.Limit high = sum.atMost();
    if (!typed
        || (low != null && high != null && low.load() > high.load())
        || !Stream.of(low, high).filter(Objects::nonNull).allMatch(this::canDeclare)) {
      plainSum(sum);
      return;
    }
    lines.add("type: sum");
    lines.addAll(python.aliases());
    lines.add("terms: " + list(sum.terms().stream().map(term -> Scalars.write(term(term, 0)))));
    if (low != null) {
      limit(SumLimit.of(sum, low), "at_least", "under");
    }
    if (high != null) {
      limit(SumLimit.of(sum, high), "at_most", "over");
    }
  }

  private boolean canDeclare(Sum.Limit limit) {
    return limit.isHard()
        || (limit.penalty() == 0
            && (objective == Objective.MIN ? limit.perUnit() >= 0 : limit.perUnit() <= 0));
  }

  private void limit(SumLimit limit, String key, String costKey) {
    lines.add(key + ": " + limit.load().toPlainString());
    if (limit.penalty() != null) {
      lines.add(costKey + ": " + limit.perUnit().abs().toPlainString());
    }
  }

  /** A table times 10<sup>shift</sup>, or a formula as the body of a function. */
  private String term(Sum.Term term, int shift) {
    List<String> names = Arrays.stream(term.positions()).mapToObj(python.names()::get).toList();
    List<Domain> domains =
        Arrays.stream(term.positions()).mapToObj(at -> scope.get(at).domain()).toList();
    return term.amount() instanceof Formula formula
        ? String.join("\n", PythonPrinter.lines(formula.expression(), names, domains))
        : TermPrinter.print(term.amount(), shift, names, domains);
  }

  /** The load is counted in whole units, which Python adds without rounding. */
  private void plainSum(Sum sum) {
    List<String> body = new ArrayList<>();
    StringJoiner terms = new StringJoiner(", ", "_load = sum([", "])");
    for (Sum.Term term : sum.terms()) {
      String text = term(term, sum.loadScale());
      if (term.amount() instanceof Formula) {
        String function = "_term" + body.size() + "()";
        body.add("def " + function + ":");
        text.lines().forEach(line -> body.add("  " + line));
        text = "round(" + function + " * 10 ** " + sum.loadScale() + ")";
      }
      terms.add(text);
    }
    body.add(terms.toString());
    StringJoiner costs = new StringJoiner(" + ", "return ", "").setEmptyValue("return 0");
    if (sum.atLeast() != null) {
      costs.add(costPast(sum, sum.atLeast(), sum.atLeast().load() + " - _load"));
    }
    if (sum.atMost() != null) {
      costs.add(costPast(sum, sum.atMost(), "_load - " + sum.atMost().load()));
    }
    body.add(costs.toString());
    lines.addAll(python.intention(body));
  }

  private String costPast(Sum sum, Sum.Limit limit, String excess) {
    String cost = limit.isHard() ? infinity() : decimal(limit.penalty(), sum.exactScale());
    if (limit.perUnit() != 0 && !limit.isHard()) {
      cost += " + " + decimal(limit.perUnit(), sum.exactScale()) + " * (" + excess + ")";
    }
    return "(" + cost + " if " + excess + " > 0 else 0)";
  }

  private String infinity() {
    return PlainResource.infinity(objective);
  }

  private void runs(Runs runs) {
    Map<Object, String> values = new LinkedHashMap<>();
    for (int position = 0; position < runs.arity(); position++) {
      Domain domain = scope.get(position).domain();
      for (int value = 0; value < domain.size(); value++) {
        if (runs.members()[position][value]) {
          values.putIfAbsent(domain.value(value), PydcopWriter.spelled(domain, value));
        }
      }
    }
    Runs read =
        Declarations.runs(
            scope,
            (domain, index) -> values.keySet().stream().anyMatch(v -> domain.indexOf(v) == index),
            0,
            0);
    if (!values.isEmpty()
        && runs.atLeast() <= runs.atMost()
        && Arrays.deepEquals(read.members(), runs.members())) {
      lines.addAll(List.of("type: runs", variables(), "values: " + list(values.values().stream())));
      if (runs.atLeast() > 0) {
        lines.add("at_least: " + runs.atLeast());
      }
      if (runs.atLeast() == 0 || runs.atMost() < runs.arity()) {
        lines.add("at_most: " + runs.atMost());
      }
    }
  }

  private void resource(Cumulative resource) {
    StringJoiner tasks = new StringJoiner(", ", "tasks: {", "}");
    for (int task = 0; task < resource.arity(); task++) {
      Domain domain = scope.get(task).domain();
      long[] starts = resource.starts()[task];
      if (IntStream.range(0, starts.length).anyMatch(i -> domain.indexOf(starts[i]) != i)) {
        return;
      }
      long duration = resource.durations()[task];
      String demand = decimal(resource.demands()[task], resource.loadScale());
      tasks.add(
          Scalars.write(scope.get(task).name())
              + ": "
              + (resource.isNoOverlap()
                  ? Long.toString(duration)
                  : "{duration: " + duration + ", demand: " + demand + "}"));
    }
    if (!typed && !resource.byTime()) {
      lines.addAll(python.intention(PlainResource.lines(resource, python.names(), objective)));
      return;
    }
    lines.add(resource.isNoOverlap() ? "type: no_overlap" : "type: cumulative");
    if (!resource.isNoOverlap()) {
      List<String> each =
          Arrays.stream(resource.capacities())
              .mapToObj(capacity -> decimal(capacity, resource.loadScale()))
              .toList();
      lines.add("capacity: " + (resource.byTime() ? list(each.stream()) : each.get(0)));
    }
    lines.add(tasks.toString());
  }

  private void allDifferent(AllDifferent different) {
    Map<Integer, Integer> numbers = new HashMap<>();
    int[][] keys =
        Arrays.stream(different.keys())
            .map(
                row ->
                    IntStream.of(row)
                        .map(k -> numbers.computeIfAbsent(k, unused -> numbers.size()))
                        .toArray())
            .toArray(int[][]::new);
    if (typed && Arrays.deepEquals(keys, Declarations.allDifferent(scope).keys())) {
      lines.addAll(List.of("type: all_different", variables()));
      return;
    }
    StringJoiner set = new StringJoiner(", ", "len({", "})");
    for (int at = 0; at < keys.length; at++) {
      long[] own = IntStream.of(keys[at]).asLongStream().toArray();
      set.add(
          term(new Sum.Term(new int[] {at}, new DenseTable(new int[] {own.length}, 0, own)), 0));
    }
    lines.addAll(
        python.intention(List.of("0 if " + set + " == " + keys.length + " else " + infinity())));
  }

  private String variables() {
    return "variables: " + list(scope.stream().map(variable -> Scalars.write(variable.name())));
  }

  private static String list(Stream<String> items) {
    return items.collect(Collectors.joining(", ", "[", "]"));
  }

  private static String decimal(long units, int scale) {
    return Decimals.trimmed(BigDecimal.valueOf(units, scale)).toPlainString();
  }
}
