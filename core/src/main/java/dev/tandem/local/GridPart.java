package dev.tandem.local;

import dev.tandem.expression.BoxBounds;
import dev.tandem.expression.Formula;
import dev.tandem.local.PairGrid.Box;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.Sum;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One constraint of a {@link PairGrid}: a function of x and y, with its other values fixed. */
sealed interface GridPart {
  /**
   * What is known of a box.
   *
   * @param least no score in it is lower
   * @param separable whether its scores are a function of x plus one of y
   */
  record Outline(long least, boolean separable) {}

  long score(int x, int y);

  Outline outline(Box box);

  static boolean canRead(CostFunction function) {
    return function instanceof Formula
        || (function instanceof Sum sum
            && sum.terms().stream().allMatch(term -> term.positions().length == 1));
  }

  /** Of a function that can be read: whether most boxes are separable. */
  static boolean isPiecewiseLinear(CostFunction function) {
    return function instanceof Sum sum
        ? sum.scale() == sum.exactScale()
            && IntStream.range(0, sum.arity()).allMatch(at -> isMonotone(OfSum.loads(sum, at)))
        : BoxBounds.isPiecewiseLinear((Formula) function);
  }

  private static boolean isMonotone(long[] loads) {
    return IntStream.range(1, loads.length).allMatch(i -> loads[i] >= loads[i - 1])
        || IntStream.range(1, loads.length).allMatch(i -> loads[i] <= loads[i - 1]);
  }

  /** Takes over the tuple, in which x and y are 0. */
  static GridPart of(CostFunction function, Scoring scoring, int[] tuple, int xAt, int yAt) {
    if (function instanceof Sum sum) {
      long[] ofX = OfSum.loads(sum, xAt);
      long[] ofY = OfSum.loads(sum, yAt);
      return new OfSum(sum, scoring, ofX, ofY, sum.load(tuple) - ofX[0] - ofY[0]);
    }
    Formula formula = (Formula) function;
    return new OfFormula(formula, scoring, new BoxBounds(formula, xAt, yAt), tuple, xAt, yAt);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record OfFormula(
      Formula formula, Scoring scoring, BoxBounds bounds, int[] tuple, int xAt, int yAt)
      implements GridPart {
    @Override
    public long score(int x, int y) {
      tuple[xAt] = x;
      tuple[yAt] = y;
      return scoring.score(formula, formula.cost(tuple));
    }

    @Override
    public Outline outline(Box box) {
      bounds.look(tuple, box.xFrom(), box.xTo(), box.yFrom(), box.yTo());
      return new Outline(scoring.score(formula, bounds.bestCost()), bounds.isSeparable());
    }
  }

  /** The load is the sum of three parts, and the cost is linear in it on each side of a limit. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record OfSum(Sum sum, Scoring scoring, long[] ofX, long[] ofY, long ofOthers)
      implements GridPart {
    private static long[] loads(Sum sum, int position) {
      long[] loads = new long[sum.size(position)];
      int[] tuple = new int[sum.arity()];
      for (Sum.Term term : sum.terms()) {
        for (int value = 0; term.positions()[0] == position && value < loads.length; value++) {
          tuple[position] = value;
          loads[value] += sum.amount(term, tuple);
        }
      }
      return loads;
    }

    @Override
    public long score(int x, int y) {
      return scoreAt(ofX[x] + ofY[y] + ofOthers);
    }

    private long scoreAt(long load) {
      return scoring.score(sum, sum.costAt(load));
    }

    @Override
    public Outline outline(Box box) {
      LongSummaryStatistics x = Arrays.stream(ofX, box.xFrom(), box.xTo() + 1).summaryStatistics();
      LongSummaryStatistics y = Arrays.stream(ofY, box.yFrom(), box.yTo() + 1).summaryStatistics();
      long low = x.getMin() + y.getMin() + ofOthers;
      long high = x.getMax() + y.getMax() + ofOthers;
      // The loads inside the range after which the cost follows another line.
      long[] turns =
          LongStream.concat(edge(sum.atLeast(), -1), edge(sum.atMost(), 0))
              .filter(load -> load >= low && load < high)
              .toArray();
      long least = Math.min(scoreAt(low), scoreAt(high));
      for (long turn : turns) {
        least = Math.min(least, Math.min(scoreAt(turn), scoreAt(turn + 1)));
      }
      return new Outline(least, turns.length == 0 && sum.scale() == sum.exactScale());
    }

    private static LongStream edge(Sum.@Nullable Limit limit, int offset) {
      return limit == null ? LongStream.empty() : LongStream.of(limit.load() + offset);
    }
  }
}
