package dev.tandem.algorithm.auto.owners;

import dev.tandem.problem.CostFunction;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.Sum;
import dev.tandem.problem.Tabulation;
import dev.tandem.problem.Tuples;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a sum, or any other function as a sum of one term. Its state is the load so far, with the
 * values that unfinished terms still need.
 */
final class TermAutomaton {
  private final CostFunction function;
  private final @Nullable Sum sum;

  /** For each position, how many are read before it. */
  private final int[] turns;

  /** By turn: the terms that end with it, and the positions that are remembered after it. */
  private final List<List<Sum.Term>> ending = new ArrayList<>();

  private final int[][] remembered;

  /** By turn: the least and the most that its terms and all later ones add. */
  private final long[] leastFrom;

  private final long[] mostFrom;
  private double mostMemories = 1;

  private TermAutomaton(Rule rule, @Nullable Sum sum, List<Sum.Term> terms) {
    this.function = rule.function();
    this.sum = sum;
    int arity = function.arity();
    int[] sorted = Arrays.stream(rule.layers()).sorted().toArray();
    this.turns =
        Arrays.stream(rule.layers()).map(layer -> Arrays.binarySearch(sorted, layer)).toArray();
    this.leastFrom = new long[arity + 1];
    this.mostFrom = new long[arity + 1];
    int[] neededUntil = new int[arity];
    IntStream.range(0, arity).forEach(unused -> ending.add(new ArrayList<>()));
    for (Sum.Term term : terms) {
      int last = Arrays.stream(term.positions()).map(position -> turns[position]).max().orElse(0);
      ending.get(last).add(term);
      Arrays.stream(term.positions())
          .forEach(position -> neededUntil[position] = Math.max(neededUntil[position], last));
      if (sum != null) {
        LongSummaryStatistics range = Sum.rangeOf(term.amount());
        long factor = (long) Tabulation.powerOfTen(sum.loadScale() - term.amount().scale());
        leastFrom[last] += factor * range.getMin();
        mostFrom[last] += factor * range.getMax();
      }
    }
    this.remembered = new int[arity][];
    int[] lingering = IntStream.range(0, arity).filter(p -> neededUntil[p] > turns[p]).toArray();
    for (int turn = arity - 1; turn >= 0; turn--) {
      int now = turn;
      remembered[turn] =
          Arrays.stream(lingering).filter(p -> turns[p] <= now && now < neededUntil[p]).toArray();
      mostMemories =
          Math.max(
              mostMemories,
              Arrays.stream(remembered[turn])
                  .mapToDouble(function::size)
                  .reduce(1, (a, b) -> a * b));
      leastFrom[turn] += leastFrom[turn + 1];
      mostFrom[turn] += mostFrom[turn + 1];
    }
  }

  static TermAutomaton of(Rule rule) {
    return rule.function() instanceof Sum sum
        ? new TermAutomaton(rule, sum, sum.terms())
        : new TermAutomaton(
            rule,
            null,
            List.of(
                new Sum.Term(IntStream.range(0, rule.layers().length).toArray(), rule.function())));
  }

  /** No layer has more. Infinite if a state might not fit in a long. */
  double mostStates() {
    if (sum == null) {
      return mostMemories;
    }
    double range = (double) (sum.mostLoad() - sum.leastLoad());
    if (range * mostMemories > 0x1p60) {
      return Double.POSITIVE_INFINITY;
    }
    // Loads past a hard upper limit are dead, and those past the only limit, a lower one, are
    // alike.
    Sum.Limit last =
        sum.atMost() == null ? sum.atLeast() : sum.atMost().isHard() ? sum.atMost() : null;
    double reach =
        last == null
            ? range
            : Math.min(range, Math.max(0, (double) (last.load() - sum.leastLoad())));
    int readLast =
        IntStream.range(0, turns.length)
            .reduce((a, b) -> turns[b] > turns[a] ? b : a)
            .orElseThrow();
    double loads =
        Math.min(reach / (double) grain(sum) + 2, Tuples.count(sum) / sum.size(readLast) + 1);
    return loads * mostMemories;
  }

  /** Any two loads differ by a multiple of this. */
  private static long grain(Sum sum) {
    BigInteger grain = BigInteger.ZERO;
    for (Sum.Term term : sum.terms()) {
      if (!(term.amount() instanceof DenseTable table)) {
        return 1;
      }
      long factor = (long) Tabulation.powerOfTen(sum.loadScale() - table.scale());
      for (long amount : table.costs()) {
        grain = grain.gcd(BigInteger.valueOf(factor * (amount - table.costs()[0])));
      }
    }
    return Math.max(1, grain.longValue());
  }

  /**
   * The automaton on a planner's row.
   *
   * @param positions the position of each layer; negative for one that the rule does not read
   */
  Diagram.Automaton reading(int[] positions, Scoring scoring) {
    long memories = (long) mostMemories;
    int[] tuple = new int[turns.length];
    return new Diagram.Automaton() {
      private long score;

      @Override
      public long next(int layer, long state, int value) {
        score = 0;
        if (positions[layer] < 0) {
          return state;
        }
        int turn = turns[positions[layer]];
        if (turn > 0) {
          recall(remembered[turn - 1], state % memories, tuple);
        }
        tuple[positions[layer]] = value;
        // The state counts from the least load so far, so that it is never negative.
        long load = state / memories + leastFrom[0] - leastFrom[turn];
        for (Sum.Term term : ending.get(turn)) {
          load += sum == null ? 0 : sum.amount(term, tuple);
        }
        if (turn == turns.length - 1) {
          long cost = sum == null ? function.cost(tuple) : sum.costAt(load);
          score = cost == CostFunction.FORBIDDEN ? 0 : scoring.score(function, cost);
          return cost == CostFunction.FORBIDDEN ? DEAD : 0;
        }
        long excess = sum == null ? 0 : excess(sum, load, turn + 1);
        return excess < 0 ? DEAD : excess * memories + memorize(remembered[turn], tuple);
      }

      @Override
      public long score() {
        return score;
      }
    };
  }

  /** A load over the least so far; the same for all that can break no limit; negative if doomed. */
  private long excess(Sum of, long load, int turn) {
    Sum.Limit lower = of.atLeast();
    Sum.Limit upper = of.atMost();
    long least = load + leastFrom[turn];
    long most = load + mostFrom[turn];
    if ((lower != null && lower.isHard() && most < lower.load())
        || (upper != null && upper.isHard() && least > upper.load())) {
      return -1;
    }
    boolean safe =
        (lower == null || least >= lower.load()) && (upper == null || most <= upper.load());
    return !safe
        ? least - leastFrom[0]
        : lower == null ? 0 : Math.max(0, lower.load() - leastFrom[0]);
  }

  private long memorize(int[] positions, int[] tuple) {
    long memory = 0;
    for (int position : positions) {
      memory = memory * function.size(position) + tuple[position];
    }
    return memory;
  }

  private void recall(int[] positions, long memory, int[] tuple) {
    long rest = memory;
    for (int i = positions.length - 1; i >= 0; i--) {
      tuple[positions[i]] = (int) (rest % function.size(positions[i]));
      rest /= function.size(positions[i]);
    }
  }
}
