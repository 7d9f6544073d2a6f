package dev.tandem.groupsearch;

import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Scoring;
import java.util.Arrays;

/** A constraint between vertices of a {@link Subproblem}. */
abstract sealed class SharedConstraint {
  final int[] scope;

  /** No tuple scores less. */
  final long least;

  private SharedConstraint(int[] scope, long least) {
    this.scope = scope;
    this.least = least;
  }

  abstract long score(int[] values);

  /** Takes from each cell of a row the score if one vertex of the scope alone took that value. */
  abstract void subtractRow(int vertex, int[] values, long[] row, int size);

  /** The scores of a binary function; the second position varies fastest. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Table(long[] cells, int width, long least) {
    static Table of(CostFunction function, Scoring scoring) {
      int width = function.size(1);
      long[] cells = new long[function.size(0) * width];
      int[] tuple = new int[2];
      for (int cell = 0; cell < cells.length; cell++) {
        tuple[0] = cell / width;
        tuple[1] = cell % width;
        cells[cell] = scoring.score(function, function.cost(tuple));
      }
      return new Table(cells, width, Arrays.stream(cells).min().orElse(0));
    }
  }

  static final class Tabulated extends SharedConstraint {
    private final long[] cells;
    private final int width;

    Tabulated(int[] scope, Table table) {
      super(scope, table.least());
      this.cells = table.cells();
      this.width = table.width();
    }

    @Override
    long score(int[] values) {
      return cells[values[scope[0]] * width + values[scope[1]]];
    }

    @Override
    void subtractRow(int vertex, int[] values, long[] row, int size) {
      int stride = vertex == scope[0] ? width : 1;
      int cell = vertex == scope[0] ? values[scope[1]] : values[scope[0]] * width;
      for (int x = 0; x < size; x++, cell += stride) {
        row[x] -= cells[cell];
      }
    }
  }

  static final class OnDemand extends SharedConstraint {
    private final CostFunction function;
    private final Scoring scoring;
    private final int[] tuple;

    OnDemand(int[] scope, CostFunction function, Scoring scoring) {
      super(
          scope,
          Math.min(
              scoring.score(function, function.bounds().min()),
              scoring.score(function, function.bounds().max())));
      this.function = function;
      this.scoring = scoring;
      this.tuple = new int[scope.length];
    }

    @Override
    long score(int[] values) {
      for (int i = 0; i < tuple.length; i++) {
        tuple[i] = values[scope[i]];
      }
      return scoring.score(function, function.cost(tuple));
    }

    @Override
    void subtractRow(int vertex, int[] values, long[] row, int size) {
      int current = values[vertex];
      for (int x = 0; x < size; x++) {
        values[vertex] = x;
        row[x] -= score(values);
      }
      values[vertex] = current;
    }
  }
}
