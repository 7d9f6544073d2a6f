package dev.tandem.expression;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.AllDifferent;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Declared;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Sum;
import dev.tandem.problem.SumTerms;
import dev.tandem.problem.Tabulation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * Finds the sum or the all-different that an expression spells out. What it finds has the same cost
 * for every tuple. The expressions of one file share its tables and its allowance of work.
 */
@API(status = INTERNAL)
public final class DeclaredFinder {
  private static final int LARGEST_DOMAIN = 1 << 16;

  /** Limits are looked for this far out, as one that no tuple can pass is still the user's. */
  private static final long FARTHEST = 1L << 58;

  /** A limit may have so many more decimals than the terms. */
  private static final int FINER_PLACES = 3;

  /** {@code positiveInfinity} says whether a hard limit was written as one. */
  public record Found(Declared function, boolean positiveInfinity) {}

  private final Objective objective;
  private final Map<Expression, DenseTable> tables = new HashMap<>();
  private double workLeft = 1 << 27;

  public DeclaredFinder(Objective objective) {
    this.objective = objective;
  }

  /**
   * Looks in an expression of two or more variables.
   *
   * @param asFormula whether it would otherwise be a {@link Formula}. Then a long {@code or} or
   *     {@code and} counts as a sum too, and costs keep the formula's decimals.
   */
  public Optional<Found> find(Expression expression, boolean asFormula) {
    try {
      return expression.steps().stream().anyMatch(step -> step.operation() == Operation.DISTINCT)
          ? allDifferent(expression).or(() -> sum(expression, asFormula))
          : sum(expression, asFormula);
    } catch (ArithmeticException | InputException neither) {
      return Optional.empty();
    }
  }

  private Optional<Found> allDifferent(Expression expression) {
    Conditions found = ConditionFinder.find(expression, objective);
    if (!found.whole()
        || expression.interval().size() != 0
        || found.sums().size() + found.terms().size() > 0
        || found.distincts().size() != 1) {
      return Optional.empty();
    }
    Conditions.Distinct distinct = found.distincts().get(0);
    int[][] keys = new int[expression.sizes().length][];
    double[] infinities =
        expression.steps().stream()
            .flatMapToDouble(step -> Arrays.stream(step.values))
            .filter(Double::isInfinite)
            .toArray();
    if (Double.isFinite(distinct.penalty())
        || distinct.positions().length != keys.length
        || infinities.length != 1
        || (infinities[0] < 0 && objective == Objective.MIN)
        || expression.interval().fallible()) {
      return Optional.empty();
    }
    Map<Long, Integer> numbers = new HashMap<>();
    for (int i = 0; i < keys.length; i++) {
      keys[distinct.positions()[i]] =
          Arrays.stream(distinct.keys()[i])
              .mapToInt(key -> numbers.computeIfAbsent(key, unused -> numbers.size()))
              .toArray();
    }
    return Optional.of(new Found(new AllDifferent(keys), infinities[0] > 0));
  }

  private Optional<Found> sum(Expression expression, boolean asFormula) {
    LoadAnalysis analysis = new LoadAnalysis(expression, asFormula);
    SumTerms load = new SumTerms();
    int[] sizes = expression.sizes();
    for (int position = 0; position < sizes.length; position++) {
      load.include(position, sizes[position]);
    }
    analysis
        .terms()
        .forEach(
            (step, factor) -> {
              Summand term = expression.summand(step, factor);
              load.add(new Constraint("", term.positions(), table(term.expression())));
            });
    Sum free = (Sum) load.within("", null, null).function();
    if (asFormula) {
      load.keepPlaces(expression.interval().places());
    }
    for (int finer = 0; finer <= FINER_PLACES; finer++) {
      int scale = free.loadScale() + finer;
      long unit = (long) Tabulation.powerOfTen(finer);
      long least = Math.multiplyExact(free.leastLoad(), unit);
      long most = Math.multiplyExact(free.mostLoad(), unit);
      if (least < -FARTHEST || most > FARTHEST) {
        break;
      }
      Optional<LimitFinder.Found> limits =
          LimitFinder.find(analysis.cost(scale, -FARTHEST, FARTHEST), scale, objective)
              .or(() -> LimitFinder.find(analysis.cost(scale, least, most), scale, objective));
      if (limits.isPresent()) {
        Constraint sum = load.within("", limits.get().atLeast(), limits.get().atMost());
        return Optional.of(new Found((Sum) sum.function(), limits.get().positiveInfinity()));
      }
    }
    return Optional.empty();
  }

  private DenseTable table(Expression term) {
    double cells = Arrays.stream(term.sizes()).asDoubleStream().reduce(1, (a, b) -> a * b);
    double work = cells * (tables.containsKey(term) ? 1 : 8 + term.steps().size());
    Interval interval = term.interval();
    if (cells > (term.sizes().length == 1 ? LARGEST_DOMAIN : SumTerms.LARGEST_TERM)
        || work > workLeft
        || interval.places() > LoadAnalysis.MOST_PLACES
        || !Tabulation.holds(interval.size(), interval.places())) {
      throw new ArithmeticException("the term has no small and exact table");
    }
    workLeft -= work;
    return tables.computeIfAbsent(
        term, unused -> Tabulation.of(term.sizes(), interval.places(), term::evaluate).table());
  }
}
