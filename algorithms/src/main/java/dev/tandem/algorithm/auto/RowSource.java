package dev.tandem.algorithm.auto;

import dev.tandem.local.Preemption;
import dev.tandem.problem.Tabulation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Works out the {@link Row}s of a scope when they are first needed, and keeps them if they fit. */
final class RowSource {
  /** A table up to this size has its violations graded by their distance from an allowed tuple. */
  private static final int MOST_GRADED_CELLS = 1 << 17;

  private static final int DEEPEST = 64;

  /** Leaves room to add up the rows of a formula whose costs were only sampled. */
  private static final int LARGEST_COST = 1 << 29;

  /**
   * How scores are read.
   *
   * @param ceiling an excess from here up counts as a violation
   * @param costShift smaller ones are divided by two to this power
   */
  record Reading(long ceiling, int costShift, long hardWeight) {}

  private final JointTable scope;
  private final int[] own;
  private final int[][] options;
  private final int[] sizes;
  private final boolean tied;
  private final Reading reading;
  private final double cells;
  private @Nullable Row[] kept = {};
  private byte[] distances = {};

  /**
   * Takes the values of this agent's options, and of each neighbour's by place.
   *
   * @param tied whether the one neighbour always takes the same option as this agent
   */
  RowSource(JointTable scope, int[] own, int[][] options, boolean tied, Reading reading) {
    this.scope = scope;
    this.own = own;
    this.options = options;
    this.tied = tied;
    this.reading = reading;
    this.sizes = tied ? new int[0] : Arrays.stream(options).mapToInt(each -> each.length).toArray();
    this.cells = Arrays.stream(sizes).asDoubleStream().reduce(own.length, (a, b) -> a * b);
  }

  /** False only if no tuple is a violation. */
  boolean mayBeViolated() {
    return scope.isHard() || reading.ceiling() != Long.MAX_VALUE;
  }

  /** Keeps its rows from now on if they fit the room, and returns the room that this takes. */
  long keepWithin(long room) {
    // A row's own fields weigh about as much as this many cells.
    double weight = cells + cells / own.length * 24;
    if (weight > room) {
      return 0;
    }
    kept = new Row[(int) (cells / own.length)];
    return (long) weight;
  }

  /**
   * The row for the options of some slots in one replica, given those of all by slot and replica.
   */
  Row row(int[] slots, int[] heard, int replicas, int r) {
    int index = 0;
    for (int place = 0; place < slots.length; place++) {
      index = index * sizes[place] + heard[slots[place] * replicas + r];
    }
    Row row = kept.length == 0 ? null : kept[index];
    if (row == null) {
      int[] others = new int[options.length];
      for (int place = 0; place < slots.length; place++) {
        others[place] = options[place][heard[slots[place] * replicas + r]];
      }
      row = compute(others, index);
      if (kept.length > 0) {
        kept[index] = row;
      }
    }
    return row;
  }

  /** The index means nothing in a table that is too large to keep or to grade. */
  private Row compute(int[] others, int index) {
    Preemption.point();
    int[] costs = new int[own.length];
    byte[] depths = new byte[own.length];
    long[] scores = new long[own.length];
    boolean hasCosts = false;
    for (int x = 0; x < own.length; x++) {
      if (tied) {
        others[0] = options[0][x];
      }
      readCell(x, others, costs, depths, scores);
      hasCosts |= costs[x] != 0;
    }
    int[] broken = new int[own.length];
    int count = 0;
    boolean graded = sizes.length > 1 && cells <= MOST_GRADED_CELLS;
    for (int x = 0; x < own.length; x++) {
      if (depths[x] > 0) {
        if (graded) {
          depths[x] = (byte) Math.max(depths[x], distances()[index * own.length + x]);
        }
        broken[count++] = x << Row.DEPTH_BITS | depths[x];
      }
    }
    broken = count == 0 ? Row.EMPTY.broken() : Arrays.copyOf(broken, count);
    Row none = Row.EMPTY;
    return broken.length > 0
        ? new Row(hasCosts ? costs : none.costs(), broken, depths, scores)
        : hasCosts ? new Row(costs, broken, none.depths(), none.scores()) : none;
  }

  private void readCell(int x, int[] others, int[] costs, byte[] depths, long[] scores) {
    long cost = 0;
    long depth = 0;
    for (int piece = 0; piece < scope.pieces().size(); piece++) {
      Piece its = scope.pieces().get(piece);
      long excess = scope.excess(piece, own[x], others);
      if (excess < reading.ceiling()) {
        cost += excess;
        continue;
      }
      boolean hard = excess == Piece.FORBIDDEN;
      depth += hard ? 1 : Math.min(DEEPEST, excess / reading.ceiling());
      scores[x] += its.isGuide() ? 0 : hard ? reading.hardWeight() - its.profile().least() : excess;
    }
    costs[x] = (int) Math.max(-LARGEST_COST, Math.min(LARGEST_COST, cost >> reading.costShift()));
    depths[x] = (byte) Math.min(DEEPEST, depth);
  }

  /**
   * For each tuple, how many variables must change to mend it. For a table that spells out a count,
   * that is how far the count is off.
   */
  private byte[] distances() {
    if (distances.length == 0) {
      distances = violations();
      int stride = 1;
      for (int place = sizes.length; place >= 0; place--) {
        int size = place == sizes.length ? own.length : sizes[place];
        spreadAlong(stride, size);
        stride *= size;
      }
      for (int cell = 0; cell < distances.length; cell++) {
        distances[cell] = distances[cell] == DEEPEST ? 1 : distances[cell];
      }
    }
    return distances;
  }

  private byte[] violations() {
    byte[] found = new byte[(int) cells];
    int[] indices = new int[sizes.length];
    int[] others = new int[sizes.length];
    for (int cell = 0; cell < found.length; Tabulation.advance(indices, sizes)) {
      Preemption.point();
      Arrays.setAll(others, place -> options[place][indices[place]]);
      for (int value : own) {
        for (int piece = 0; piece < scope.pieces().size(); piece++) {
          found[cell] |=
              (byte) (scope.excess(piece, value, others) < reading.ceiling() ? 0 : DEEPEST);
        }
        cell++;
      }
    }
    return found;
  }

  /** Lets each tuple reach, in one step, those that differ from it in one variable. */
  private void spreadAlong(int stride, int size) {
    for (int block = 0; block < distances.length; block += stride * size) {
      for (int first = block; first < block + stride; first++) {
        int nearest = DEEPEST;
        for (int i = 0; i < size; i++) {
          nearest = Math.min(nearest, distances[first + i * stride] + 1);
        }
        for (int i = 0; i < size; i++) {
          distances[first + i * stride] = (byte) Math.min(nearest, distances[first + i * stride]);
        }
      }
    }
  }
}
