package dev.tandem.toolkit.breakout;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.CostFunction;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.SparseTable;
import dev.tandem.problem.Tuples;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * The lowest and highest scores of a constraint's allowed tuples. They are exact for a table. A
 * formula may be too large to search, and has those of its bounds.
 */
@API(status = INTERNAL)
public record ScoreRange(long least, long most) {
  static ScoreRange of(CostFunction function, Scoring scoring) {
    CostFunction.Bounds bounds = function.bounds();
    long[] costs = {bounds.min(), bounds.max()};
    if (function instanceof DenseTable table) {
      costs = table.costs();
    } else if (function instanceof SparseTable table) {
      costs = costsIn(table);
    }
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    // Many constraints may share one large table, whose scan mostly ends early.
    for (int i = 0; i < costs.length && (low > bounds.min() || high < bounds.max()); i++) {
      if (costs[i] != CostFunction.FORBIDDEN) {
        low = Math.min(low, costs[i]);
        high = Math.max(high, costs[i]);
      }
    }
    if (low > high) {
      return new ScoreRange(scoring.hardWeight(), scoring.hardWeight());
    }
    long one = scoring.score(function, low);
    long other = scoring.score(function, high);
    return new ScoreRange(Math.min(one, other), Math.max(one, other));
  }

  private static long[] costsIn(SparseTable table) {
    long[] costs = new long[table.rows() + (table.rows() < Tuples.count(table) ? 1 : 0)];
    Arrays.setAll(
        costs, row -> row < table.rows() ? table.cost(table.tuple(row)) : table.defaultCost());
    return costs;
  }

  /** The score as a cost that is never negative, which a multiplier needs. */
  public long shifted(long score) {
    return score - Math.min(0, least);
  }
}
