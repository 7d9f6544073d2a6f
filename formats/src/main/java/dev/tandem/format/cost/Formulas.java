package dev.tandem.format.cost;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.expression.DeclaredFinder;
import dev.tandem.expression.Expression;
import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Formula;
import dev.tandem.expression.Interval;
import dev.tandem.expression.Summand;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Precision;
import dev.tandem.problem.Sum;
import dev.tandem.problem.SumTerms;
import dev.tandem.problem.Tabulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Turns one file's expressions into cost functions: tables where they are small, and formulas
 * elsewhere. Allowances for the whole file keep a short one from taking long or filling the heap.
 */
@API(status = INTERNAL)
public final class Formulas {
  private static final int ALWAYS_TABULATED = 128;
  private static final int LARGEST_TABLE = 1 << 16;
  private static final int SAMPLED_STEPS = 20_000;

  private final TextFile file;
  private final Objective objective;
  private final IntFunction<String> variableName;
  private final Map<Expression, CostFunction> made = new HashMap<>();
  private final Map<Expression, CostFunction> madeParts = new HashMap<>();
  private final Map<Expression, Optional<DeclaredFinder.Found>> recognised = new HashMap<>();
  private final Map<Expression, Formula> originals = new HashMap<>();
  private final DeclaredFinder finder;
  private double cellsLeft = 1 << 22;
  private double stepsLeft = 1 << 27;
  private long computedCells;

  public Formulas(TextFile file, Objective objective, IntFunction<String> variableName) {
    this.file = file;
    this.objective = objective;
    this.finder = new DeclaredFinder(objective);
    this.variableName = variableName;
  }

  /** Keeps every expression a formula from now on, unless it has only a handful of tuples. */
  public Formulas withTinyTablesOnly() {
    cellsLeft = 0;
    return this;
  }

  /** A builder for one constraint's expression. */
  public static ExpressionBuilder builder() {
    return new ExpressionBuilder(Limits.STEPS.most());
  }

  /** The constraint whose cost is a term. An error that it throws has no place yet. */
  public Constraint constraint(String name, int line, ExpressionBuilder terms, int cost) {
    return constraint(name, line, terms, cost, expression -> Optional.empty());
  }

  private Constraint constraint(
      String name,
      int line,
      ExpressionBuilder terms,
      int cost,
      Function<Expression, Optional<CostFunction>> structure) {
    int[] scope = terms.scope();
    Limits.ARITY.check(scope.length);
    Tuples tuples =
        new Tuples(
            name, line, scope, IntStream.range(0, scope.length).mapToObj(terms::domain).toList());
    Expression expression = terms.build(cost);
    boolean huge = false;
    if (expression.interval().size() > Tabulation.LARGEST
        && TupleList.cells(expression.sizes()) > LARGEST_TABLE) {
      int hard = terms.withInfinityBeyond(cost, 2 * worstCost());
      huge = hard != cost;
      expression = terms.build(hard);
    }
    CostFunction found = structure.apply(expression).orElse(null);
    Constraint constraint =
        found == null
            ? new Constraint(
                name,
                scope,
                made.computeIfAbsent(
                    expression, e -> new Source(tuples, e).function(LARGEST_TABLE)))
            : new Constraint(name, scope, found)
                .recognisedIn(
                    originals.computeIfAbsent(
                        expression,
                        e ->
                            new Formula(
                                tuples.subject, e, objective, found.scale(), found.bounds())));
    if (huge) {
      tuples.noteHuge();
    }
    return constraint;
  }

  /**
   * As {@link #constraint}, but a sum or an all-different keeps its structure. A small sum of only
   * two terms stays a table unless it {@code saysSum}.
   */
  public Constraint recognised(
      String name, int line, ExpressionBuilder terms, int cost, boolean saysSum) {
    return constraint(name, line, terms, cost, expression -> declared(expression, line, saysSum));
  }

  private Optional<CostFunction> declared(Expression expression, int line, boolean saysSum) {
    int arity = expression.sizes().length;
    boolean large = TupleList.cells(expression.sizes()) > LARGEST_TABLE;
    if (arity < (large || saysSum ? 2 : 3)) {
      return Optional.empty();
    }
    Optional<DeclaredFinder.Found> found =
        recognised
            .computeIfAbsent(expression, e -> finder.find(e, large))
            .filter(
                f -> large || saysSum || !(f.function() instanceof Sum s && s.terms().size() < 3));
    if (objective == Objective.MAX && found.filter(f -> f.positiveInfinity()).isPresent()) {
      TableCost.notePositiveInfinity(file, line);
    }
    return found.map(DeclaredFinder.Found::function);
  }

  /** The parts that add up to a term, as constraints. An error that it throws has no place yet. */
  public List<Constraint> parts(String name, int line, ExpressionBuilder terms, int amount) {
    int[] scope = terms.scope();
    Limits.ARITY.check(scope.length);
    List<Constraint> parts = new ArrayList<>();
    for (Summand part : Summand.of(terms.build(amount))) {
      int[] own = Arrays.stream(part.positions()).map(position -> scope[position]).toArray();
      Tuples tuples =
          new Tuples(
              name, line, own, Arrays.stream(part.positions()).mapToObj(terms::domain).toList());
      CostFunction function =
          madeParts.computeIfAbsent(
              part.expression(),
              e ->
                  own.length > 1
                      ? new Source(tuples, e).function(SumTerms.LARGEST_TERM)
                      : new Source(tuples, e).table());
      parts.add(new Constraint(name, own, function));
    }
    return parts;
  }

  private double worstCost() {
    return objective == Objective.MIN ? Tabulation.LARGEST : -Tabulation.LARGEST;
  }

  /** Whether the file may still make tables of so many tuples by {@link #table}. */
  public boolean hasRoomFor(double cells) {
    return computedCells + cells <= Limits.PYTHON_FILE_TABLES.most();
  }

  /**
   * The table of a function that is no expression. An error that it throws has no place yet.
   *
   * @param obstacle why it is none, for the error if the table would be too large
   */
  public CostFunction table(
      String name,
      int line,
      int[] scope,
      List<Domain> domains,
      String obstacle,
      Function<int[], Number> cost) {
    Tuples tuples = new Tuples(name, line, scope, domains);
    int[] sizes = domains.stream().mapToInt(Domain::size).toArray();
    long cells = (long) Math.min(TupleList.cells(sizes), Integer.MAX_VALUE);
    try {
      Limits.PYTHON_TABLE.check(cells);
      Limits.PYTHON_FILE_TABLES.check(computedCells + cells);
    } catch (InputException e) {
      // A function that fails at once has a better error than its size.
      tuples.cost(new int[sizes.length], cost, true);
      throw new InputException(
          "it cannot be a formula (%s), and is %s. Split it, or use smaller domains"
              .formatted(obstacle, e.getMessage()),
          e);
    }
    computedCells += cells;
    return tuples.table(sizes, Tabulation.ENDLESS, cost);
  }

  /** The tuples of one constraint, and the notes and errors that their costs lead to. */
  private final class Tuples {
    private final String subject;
    private final int line;
    private final int[] scope;
    private final List<Domain> domains;
    private boolean huge;

    Tuples(String name, int line, int[] scope, List<Domain> domains) {
      this.subject = "constraint " + Spelling.brief(name);
      this.line = line;
      this.scope = scope;
      this.domains = domains;
    }

    CostFunction table(int[] sizes, int places, Function<int[], Number> cost) {
      Tabulation costs = Tabulation.ofNumbers(sizes, places, tuple -> cost(tuple, cost, true));
      if (costs.rounded()) {
        noteRounded(costs.table().remainder().orElse(costs.table()).scale(), costs.precision());
      }
      if (huge) {
        noteHuge();
      }
      return costs.table();
    }

    void noteRounded(int places, Precision precision) {
      file.rounded(precision);
      file.note(
          line, "rounded", subject + " has its costs rounded to " + places + " decimal places");
    }

    void noteHuge() {
      file.note(
          line,
          "huge",
          "%s has a cost too large to be summed, which is read as a hard constraint. To say so, write float('%sinf')"
              .formatted(subject, objective == Objective.MIN ? "" : "-"));
    }

    /** In a table, a penalty that is too large to be summed forbids its tuple. */
    Number cost(int[] tuple, Function<int[], Number> function, boolean inTable) {
      try {
        Number cost = function.apply(tuple);
        double value = cost.doubleValue();
        if (inTable
            && value / worstCost() > 1
            && (Double.isFinite(value) || !(cost instanceof Double))) {
          huge = true;
          return Double.POSITIVE_INFINITY;
        }
        Tabulation.checked(
            cost instanceof Double
                ? value
                : Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value)),
            objective);
        if (value == Double.POSITIVE_INFINITY && objective == Objective.MAX) {
          TableCost.notePositiveInfinity(file, line);
        }
        return cost;
      } catch (InputException e) {
        StringJoiner values = new StringJoiner(", ", " when ", "").setEmptyValue("");
        for (int i = 0; i < Math.min(scope.length, 8); i++) {
          values.add(
              Spelling.brief(
                  variableName.apply(scope[i]) + " = " + domains.get(i).value(tuple[i])));
        }
        throw new InputException(e.getMessage() + values + (scope.length > 8 ? ", ..." : ""), e);
      }
    }
  }

  private final class Source {
    private final Tuples tuples;
    private final Expression expression;
    private final int[] sizes;

    Source(Tuples tuples, Expression expression) {
      this.tuples = tuples;
      this.expression = expression;
      this.sizes = expression.sizes();
    }

    CostFunction function(int largestTable) {
      double cells = TupleList.cells(sizes);
      double steps = cells * expression.steps().size();
      Interval interval = expression.interval();
      if (cells <= ALWAYS_TABULATED) {
        return table();
      }
      if (cells <= Math.min(largestTable, cellsLeft) && steps <= stepsLeft) {
        cellsLeft -= cells;
        stepsLeft -= steps;
        return table();
      }
      boolean doubtful = interval.fallible() || interval.text();
      if (doubtful && steps <= stepsLeft) {
        stepsLeft -= steps;
        return formula(scan());
      }
      sample();
      CostFunction formula = formula(interval);
      if (doubtful) {
        file.note(
            tuples.line,
            "unchecked",
            tuples.subject
                + " has too many tuples to try. If it fails for one, the run stops and says so");
      }
      return formula;
    }

    private CostFunction table() {
      return tuples.table(sizes, expression.interval().places(), expression::evaluate);
    }

    private Interval scan() {
      double low = 0;
      double high = 0;
      boolean infinite = false;
      int[] tuple = new int[sizes.length];
      do {
        double value = evaluate(tuple);
        infinite |= Double.isInfinite(value);
        low = Math.min(low, Double.isInfinite(value) ? 0 : value);
        high = Math.max(high, Double.isInfinite(value) ? 0 : value);
      } while (Tabulation.advance(tuple, sizes));
      return new Interval(low, high, expression.interval().places(), infinite, false, false);
    }

    /** Tries the two corners, where zeros tend to be, and then tuples at random. */
    private void sample() {
      Random random = new Random(0);
      int[] tuple = new int[sizes.length];
      int tries = 2 + SAMPLED_STEPS / (expression.steps().size() + sizes.length);
      for (int n = 0; n < (expression.interval().fallible() ? tries : 2); n++) {
        for (int i = 0; i < tuple.length; i++) {
          tuple[i] = n < 2 ? n * (sizes[i] - 1) : random.nextInt(sizes[i]);
        }
        evaluate(tuple);
      }
    }

    private CostFunction formula(Interval interval) {
      if (!(interval.size() <= 0x1p61)) {
        throw new InputException(
            "it has too many tuples to try, and its costs have no bound that can be summed."
                + " Split it, or use smaller domains");
      }
      int places = interval.places();
      if (!Tabulation.holds(interval.size(), places)) {
        places = Tabulation.ENDLESS_PLACES;
        while (!Tabulation.holds(interval.size(), places)) {
          places--;
        }
        tuples.noteRounded(
            places,
            Precision.ofPlaces(
                places, interval.size(), interval.places() > Tabulation.MOST_PLACES));
      }
      double units = Tabulation.powerOfTen(places);
      CostFunction.Bounds bounds =
          new CostFunction.Bounds(
              (long) Math.floor(Math.min(0, interval.low()) * units),
              (long) Math.ceil(Math.max(0, interval.high()) * units),
              interval.infinite());
      return new Formula(
          file.name() + ":" + tuples.line + ": " + tuples.subject,
          expression,
          objective,
          places,
          bounds);
    }

    private double evaluate(int[] tuple) {
      return tuples.cost(tuple, expression::evaluate, false).doubleValue();
    }
  }
}
