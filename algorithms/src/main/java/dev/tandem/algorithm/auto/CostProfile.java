package dev.tandem.algorithm.auto;

import dev.tandem.expression.Formula;
import dev.tandem.local.Preemption;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Declared;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.SparseTable;
import dev.tandem.problem.Tabulation;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * What finite scores a function has. Every agent in its scope works out the same profile.
 *
 * @param floor no finite score is lower
 * @param least the lowest that was seen, which is the floor unless the function was only sampled
 * @param octaves bit k is set if some score was 2<sup>k</sup> or more above the least, and under
 *     twice that
 * @param smallestStep the least positive amount by which a score was above the least
 * @param largestStep the most by which a score was above the least
 */
record CostProfile(long floor, long least, long octaves, long smallestStep, long largestStep) {
  /** A formula with more tuples than this is sampled. */
  private static final int MOST_TRIED = 4096;

  private static final int SAMPLES = 128;

  static CostProfile of(CostFunction function, Scoring scoring) {
    int[] sizes = IntStream.range(0, function.arity()).map(function::size).toArray();
    double cells = Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b);
    int[] tuple = new int[sizes.length];
    long[] costs;
    boolean sampled = false;
    if (function instanceof DenseTable table) {
      costs = table.costs();
    } else if (function instanceof SparseTable table) {
      costs = new long[table.rows() + (table.rows() < cells ? 1 : 0)];
      Arrays.setAll(
          costs, row -> row < table.rows() ? table.cost(table.tuple(row)) : table.defaultCost());
    } else {
      // A sample tells as much of a function that has no cost but zero.
      boolean asTable =
          function instanceof Declared && function.bounds().min() < function.bounds().max();
      sampled =
          sizes.length > 1 && cells > (asTable ? DeclaredConditions.LARGEST_TABLE : MOST_TRIED);
      costs = new long[sampled ? SAMPLES : (int) cells];
      SplittableRandom random = new SplittableRandom(0);
      for (int i = 0; i < costs.length; i++) {
        Preemption.point();
        if (sampled) {
          Arrays.setAll(tuple, at -> random.nextInt(sizes[at]));
        }
        costs[i] = function.cost(tuple);
        Tabulation.advance(tuple, sizes);
      }
    }
    long[] scores = new long[costs.length];
    int count = 0;
    for (long cost : costs) {
      if (cost != CostFunction.FORBIDDEN) {
        scores[count++] = scoring.score(function, cost);
      }
    }
    CostProfile seen = of(Arrays.copyOf(scores, count));
    CostFunction.Bounds bounds = function.bounds();
    long floor =
        function instanceof Formula formula
            ? scoring.score(function, formula.bestCost())
            : Math.min(
                scoring.score(function, bounds.min()), scoring.score(function, bounds.max()));
    return sampled
        ? new CostProfile(floor, seen.least, seen.octaves, seen.smallestStep, seen.largestStep)
        : seen;
  }

  /** The profile of a function that has just these scores. */
  static CostProfile of(long... scores) {
    long least = scores.length == 0 ? 0 : Long.MAX_VALUE;
    for (long score : scores) {
      least = Math.min(least, score);
    }
    long octaves = 0;
    long smallest = Long.MAX_VALUE;
    long largest = 0;
    for (long score : scores) {
      long step = score - least;
      octaves |= Long.highestOneBit(step);
      smallest = step > 0 && step < smallest ? step : smallest;
      largest = Math.max(largest, step);
    }
    return new CostProfile(least, least, octaves, smallest, largest);
  }
}
