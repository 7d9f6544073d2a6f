package dev.tandem.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.expression.Expression;
import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Formula;
import dev.tandem.expression.Interval;
import dev.tandem.expression.Operation;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.Sum;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Random formulas, against trying every pair. The formulas' own bounds are checked on the way. */
class PairGridTest {
  private static final int SIZE = 40;

  private static final List<Operation> OPERATIONS =
      List.of(
          Operation.ADD,
          Operation.SUBTRACT,
          Operation.SUBTRACT,
          Operation.MULTIPLY,
          Operation.MIN,
          Operation.MAX,
          Operation.LESS,
          Operation.LESS_OR_EQUAL,
          Operation.EQUAL);

  private static int term(ExpressionBuilder terms, SplittableRandom random, int depth) {
    if (depth == 0) {
      int variable = random.nextInt(4);
      return variable == 3
          ? terms.constant(BigDecimal.valueOf(random.nextInt(-30, 30), random.nextInt(2)))
          : terms.variable(variable, Domain.range(-9L * variable, SIZE - 1 - 9L * variable));
    }
    int a = term(terms, random, depth - 1);
    int b = term(terms, random, random.nextInt(depth));
    int small = terms.constant((long) random.nextInt(2, 5) * (random.nextBoolean() ? 1 : -1));
    return switch (random.nextInt(16)) {
      case 0, 1 -> terms.apply(Operation.ABS, a);
      case 2 -> terms.choose(a, b, term(terms, random, depth - 1));
      case 3 -> terms.apply(Operation.DIVIDE, a, small);
      case 4 -> terms.apply(Operation.POWER, a, terms.constant(2L));
      case 5 ->
          terms.apply(random.nextBoolean() ? Operation.MODULO : Operation.FLOOR_DIVIDE, a, small);
      default -> terms.apply(OPERATIONS.get(random.nextInt(OPERATIONS.size())), a, b);
    };
  }

  @Test
  void aGridGivesWhatTryingEveryPairDoes() {
    int checked = 0;
    for (int seed = 0; seed < 1500; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      ExpressionBuilder terms = new ExpressionBuilder(1000);
      int cost = term(terms, random, 3);
      if (seed % 3 == 0) {
        int allowed = terms.compare(term(terms, random, 1), "<", term(terms, random, 1));
        cost = terms.choose(allowed, cost, terms.constant(Double.POSITIVE_INFINITY));
      }
      int[] scope = terms.scope();
      Expression expression = terms.build(cost);
      Interval range = expression.interval();
      if (scope.length > 1 && range.size() < 1e7) {
        Objective objective = seed % 2 == 0 ? Objective.MIN : Objective.MAX;
        CostFunction.Bounds bounds =
            new CostFunction.Bounds(
                (long) Math.floor(Math.min(0, range.low()) * 1e4),
                (long) Math.ceil(Math.max(0, range.high()) * 1e4),
                range.infinite());
        Formula formula = new Formula("seed " + seed, expression, objective, 4, bounds);
        Scoring scoring = new Scoring(objective, 4, 1L << 50, -1L << 40);
        check(new Constraint("seed " + seed, scope, formula), scoring, random);
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(1000);
  }

  @Test
  void soDoesAGridOfASum() {
    for (int seed = 0; seed < 300; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      List<Sum.Term> terms = new ArrayList<>();
      for (int at = 0; at < 3; at++) {
        int slope = random.nextInt(-3, 4);
        int period = random.nextInt(10, 100);
        long[] loads =
            IntStream.range(0, SIZE).mapToLong(v -> (long) slope * (v % period)).toArray();
        terms.add(new Sum.Term(new int[] {at}, new DenseTable(new int[] {SIZE}, 0, loads)));
      }
      long load = random.nextInt(-40, 40);
      Sum.Limit under = new Sum.Limit(load, random.nextInt(-2, 9), random.nextInt(-5, 50));
      Sum.Limit over =
          seed % 2 == 0 ? Sum.Limit.hard(load + seed % 7) : new Sum.Limit(load + seed % 7, 3, 0);
      Sum sum = new Sum(new int[] {SIZE, SIZE, SIZE}, terms, 0, under, over, 0);
      Scoring scoring =
          new Scoring(seed / 2 % 2 == 0 ? Objective.MIN : Objective.MAX, 3, 1L << 50, -1L << 40);
      check(new Constraint("seed " + seed, new int[] {2, 0, 1}, sum), scoring, random);
    }
  }

  private static void check(Constraint constraint, Scoring scoring, SplittableRandom random) {
    int step = random.nextInt(3) * 5000;
    long[] own = IntStream.range(0, SIZE).mapToLong(x -> step * Math.abs(x - 17L)).toArray();
    long[] theirs = random.longs(SIZE, 0, 3).map(n -> n * step).toArray();
    int first = constraint.variable(0);
    int second = constraint.variable(1);
    PairGrid grid = new PairGrid(scoring, List.of(constraint), first, second, third -> 11);
    long[] least = new long[SIZE];
    int[] best = new int[SIZE];
    grid.minimiseRows(own, least, best);

    long[][] totals = new long[SIZE][SIZE];
    int[] values = {11, 11, 11};
    CostFunction formula = constraint.function();
    long floor = Long.MAX_VALUE;
    for (int y = 0; y < SIZE; y++) {
      int plainBest = 0;
      for (int x = 0; x < SIZE; x++) {
        values[first] = x;
        values[second] = y;
        totals[y][x] = own[x] + scoring.score(formula, constraint.cost(values));
        plainBest = totals[y][x] < totals[y][plainBest] ? x : plainBest;
        floor = Math.min(floor, totals[y][x] - own[x]);
      }
      assertThat(List.of(least[y], best[y]))
          .as(constraint.name())
          .isEqualTo(List.of(totals[y][plainBest], plainBest));
    }
    if (formula instanceof Formula bounded) {
      assertThat(floor)
          .as(constraint.name())
          .isGreaterThanOrEqualTo(scoring.score(formula, bounded.bestCost()));
    }
    PairMove plain = new PairMove(5, 30, 0);
    for (int y = 0; y < SIZE; y++) {
      long gain = totals[30][5] + theirs[30] - totals[y][best[y]] - theirs[y];
      plain = gain > plain.gain() ? new PairMove(best[y], y, gain) : plain;
    }
    assertThat(grid.bestMove(own, theirs, 5, 30)).as(constraint.name()).isEqualTo(plain);
  }
}
