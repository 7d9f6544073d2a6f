package dev.tandem.local;

import dev.tandem.problem.AllDifferent;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.Runs;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.SparseTable;
import dev.tandem.problem.Sum;
import java.util.Arrays;

/**
 * A function's cost at a tuple that changes one value at a time. Where the function's structure is
 * known, totals are kept, so that a change costs the same however wide the tuple is. For one
 * thread.
 */
class RunningCost {
  /** Up to this arity, looking a tuple up costs no more than keeping totals does. */
  static final int NARROW = 8;

  final int[] tuple;
  private final CostFunction function;

  RunningCost(CostFunction function, int[] tuple) {
    this.function = function;
    this.tuple = tuple;
  }

  /** Takes over {@code tuple}. */
  static RunningCost of(CostFunction function, int[] tuple) {
    if (function instanceof Sum sum) {
      return new Load(sum, tuple);
    } else if (function instanceof Cumulative resource) {
      return new Profile(resource, tuple);
    } else if (function instanceof AllDifferent different) {
      return new Clashes(different, tuple);
    } else if (function instanceof Runs runs) {
      return new Stretches(runs, tuple);
    } else if (function instanceof SparseTable table
        && table.arity() > NARROW
        && table.rows() == 1) {
      return new Clause(table, tuple);
    }
    return new RunningCost(function, tuple);
  }

  final CostFunction function() {
    return function;
  }

  /** No tuple has a lower score. */
  final long leastScore(Scoring scoring) {
    CostFunction.Bounds bounds = function.bounds();
    return Math.min(scoring.score(function, bounds.min()), scoring.score(function, bounds.max()));
  }

  void set(int position, int value) {
    tuple[position] = value;
  }

  long cost() {
    return function.cost(tuple);
  }

  /** Keeps totals to which each position makes its own contribution. */
  abstract static class Incremental extends RunningCost {
    Incremental(CostFunction function, int[] tuple) {
      super(function, tuple);
    }

    /** Adds what a position's present value contributes, or with a sign of -1 takes it away. */
    abstract void count(int position, int sign);

    final void countAll() {
      for (int position = 0; position < tuple.length; position++) {
        count(position, 1);
      }
    }

    @Override
    final void set(int position, int value) {
      if (tuple[position] != value) {
        count(position, -1);
        tuple[position] = value;
        count(position, 1);
      }
    }
  }

  private static final class Load extends Incremental {
    private final Sum sum;
    private long load;

    Load(Sum sum, int[] tuple) {
      super(sum, tuple);
      this.sum = sum;
      this.load = sum.load(tuple);
    }

    @Override
    void count(int position, int sign) {
      load += sign * sum.loadAt(position, tuple);
    }

    @Override
    long cost() {
      return sum.costAt(load);
    }
  }

  private static final class Clashes extends Incremental {
    private final int[][] keys;
    private int[] takers = {};
    private int keysTaken;

    Clashes(AllDifferent different, int[] tuple) {
      super(different, tuple);
      this.keys = different.keys();
      countAll();
    }

    @Override
    void count(int position, int sign) {
      int key = keys[position][tuple[position]];
      if (key >= takers.length) {
        takers = Arrays.copyOf(takers, key + 1 + key / 2);
      }
      keysTaken -= Integer.signum(takers[key]);
      takers[key] += sign;
      keysTaken += Integer.signum(takers[key]);
    }

    @Override
    long cost() {
      return keysTaken < tuple.length ? CostFunction.FORBIDDEN : 0;
    }
  }

  /** A table that lists one tuple. */
  private static final class Clause extends Incremental {
    private final SparseTable table;
    private final int[] listed;
    private final long listedCost;
    private int differences;

    Clause(SparseTable table, int[] tuple) {
      super(table, tuple);
      this.table = table;
      this.listed = table.tuple(0);
      this.listedCost = table.cost(listed);
      countAll();
    }

    @Override
    void count(int position, int sign) {
      differences += tuple[position] == listed[position] ? 0 : sign;
    }

    @Override
    long cost() {
      return differences == 0 ? listedCost : table.defaultCost();
    }
  }

  /** Counts each run that is too short, and each position by which one is too long. */
  private static final class Stretches extends Incremental {
    private final Runs runs;
    private final boolean[] inRun;

    /** To know that a run is this long is to know enough. */
    private final int reach;

    private int faults;

    Stretches(Runs runs, int[] tuple) {
      super(runs, tuple);
      this.runs = runs;
      this.inRun = new boolean[tuple.length];
      this.reach =
          Math.max(1, Math.max(runs.atLeast(), runs.atMost() < tuple.length ? runs.atMost() : 0));
      countAll();
    }

    @Override
    void count(int position, int sign) {
      if (runs.members()[position][tuple[position]]) {
        int first = position;
        int end = position + 1;
        while (first > 0 && inRun[first - 1] && position - first < reach) {
          first--;
        }
        while (end < inRun.length && inRun[end] && end - position <= reach) {
          end++;
        }
        faults +=
            sign * (faultsOf(first, end) - faultsOf(first, position) - faultsOf(position + 1, end));
        inRun[position] = sign > 0;
      }
    }

    private int faultsOf(int first, int end) {
      int length = end - first;
      boolean tooShort = length > 0 && length < runs.atLeast() && first > 0 && end < inRun.length;
      return Math.max(0, length - runs.atMost()) + (tooShort ? 1 : 0);
    }

    @Override
    long cost() {
      return faults > 0 ? CostFunction.FORBIDDEN : 0;
    }
  }
}
