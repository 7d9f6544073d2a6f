package dev.tandem.algorithm.dpop;

import dev.tandem.local.LocalProblem;
import dev.tandem.local.Preemption;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.Tabulation;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * One of the functions that a {@link Join} adds up: a row of scores, one for each of the agent's
 * values, that depends on some places of the separator.
 */
abstract sealed class Addend {
  /** The places that it depends on, in rising order. */
  final int[] places;

  private Addend(int[] places) {
    this.places = places;
  }

  /** The last place that it depends on, or -1. */
  final int lastPlace() {
    return places.length == 0 ? -1 : places[places.length - 1];
  }

  /** Rows end to end in a flat array, the last place fastest. */
  static final class Flat extends Addend {
    /** For each place of the separator, how far a step of its value moves in the array. */
    private final int[] strides;

    /** Its owner may refill or replace these between two runs of the join. */
    long[] cells = {};

    Flat(int[] places, int[] sizes, int rowLength) {
      super(places);
      strides = new int[sizes.length];
      int stride = rowLength;
      for (int i = places.length - 1; i >= 0; i--) {
        strides[places[i]] = stride;
        stride *= sizes[places[i]];
      }
    }

    int rowAt(int[] values) {
      int start = 0;
      for (int place : places) {
        start += values[place] * strides[place];
      }
      return start;
    }
  }

  /** A constraint that is evaluated for each cell. */
  static final class Evaluated extends Addend {
    private static final int EVALUATIONS_PER_POINT = 256;

    private final CostFunction function;
    private final Scoring scoring;
    private final int[] placeOfPosition;
    private final int[] tuple;
    private int ownPosition;
    private int evaluations;

    /** {@code placeOf} is negative for the agent's own variable, and for those with one value. */
    static Evaluated of(Constraint constraint, LocalProblem local, IntUnaryOperator placeOf) {
      int[] placeOfPosition = new int[constraint.arity()];
      Arrays.setAll(placeOfPosition, at -> placeOf.applyAsInt(constraint.variable(at)));
      Evaluated addend = new Evaluated(constraint.function(), local.scoring(), placeOfPosition);
      while (constraint.variable(addend.ownPosition) != local.id()) {
        addend.ownPosition++;
      }
      return addend;
    }

    private Evaluated(CostFunction function, Scoring scoring, int[] placeOfPosition) {
      super(Arrays.stream(placeOfPosition).filter(place -> place >= 0).sorted().toArray());
      this.function = function;
      this.scoring = scoring;
      this.placeOfPosition = placeOfPosition;
      this.tuple = new int[placeOfPosition.length];
    }

    /** Adds the row for the separator's values to {@code sums}, from {@code start} on. */
    void addRow(int[] values, long[] sums, int start) {
      for (int at = 0; at < tuple.length; at++) {
        tuple[at] = placeOfPosition[at] < 0 ? 0 : values[placeOfPosition[at]];
      }
      for (int x = 0, end = function.size(ownPosition); x < end; x++) {
        if (++evaluations % EVALUATIONS_PER_POINT == 0) {
          Preemption.point();
        }
        tuple[ownPosition] = x;
        sums[start + x] += scoring.score(function, function.cost(tuple));
      }
    }

    Flat tabulate(int[] sizes) {
      int rowLength = function.size(ownPosition);
      int[] ranges = new int[sizes.length];
      Arrays.fill(ranges, 1);
      Arrays.stream(places).forEach(place -> ranges[place] = sizes[place]);
      Flat flat = new Flat(places, sizes, rowLength);
      flat.cells = new long[(int) Footprint.cellsFrom(ranges, 0) * rowLength];
      int[] values = new int[sizes.length];
      do {
        addRow(values, flat.cells, flat.rowAt(values));
      } while (Tabulation.advance(values, ranges));
      return flat;
    }
  }
}
