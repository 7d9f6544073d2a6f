package dev.tandem.algorithm.auto;

import dev.tandem.local.LocalProblem;
import dev.tandem.local.Preemption;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.Tabulation;
import dev.tandem.proto.v1.DualSweep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One agent's side of a lower bound on the feasible assignments' scores. Each agent shifts cost out
 * of its tables and onto its values. That changes no assignment's total, so whatever the shifts
 * are, the least cells of all tables and all values add up to a bound. An agent's turn makes the
 * shifts that raise it most, so neighbours must take turns. The caller carries the messages.
 *
 * <p>Costs are counted from each piece's floor, in fixed point and rounded down. A table that is
 * too large to scan adds nothing.
 */
final class DualBound {
  private static final int MOST_CELLS = 1 << 16;

  /** The bits of a broken hard constraint in fixed point; sums of millions of them still fit. */
  private static final int HARD_BITS = 38;

  /** A table over this agent's values, which vary fastest, and its neighbours'. */
  private static final class Table {
    final JointTable scope;
    final int[] sizes;
    final long[] cells;
    final long[] ownShifts;
    final long[][] shifts;

    Table(JointTable scope, int[] sizes, long[] cells, int ownSize) {
      this.scope = scope;
      this.sizes = sizes;
      this.cells = cells;
      this.ownShifts = new long[ownSize];
      this.shifts = Arrays.stream(sizes).mapToObj(long[]::new).toArray(long[][]::new);
    }
  }

  private final int[] domain;
  private final int fractionBits;
  private final long hard;
  private final long[] unary;
  private final List<Table> tables = new ArrayList<>();
  private final List<List<Table>> tablesOfSlot = new ArrayList<>();

  /** The index of the value that each earlier neighbour guessed; negative for the others. */
  private final int[] guesses;

  private final IntPredicate isEarlier;
  private int guess;

  /** Takes the values that this agent has left, and those of each neighbour by slot. */
  DualBound(Structure structure, int[] domain, IntFunction<int[]> domains, IntPredicate isEarlier) {
    LocalProblem local = structure.local();
    this.domain = domain;
    this.isEarlier = isEarlier;
    this.fractionBits = fractionBits(local.scoring());
    this.hard = fixed(local.scoring().hardWeight());
    this.unary = new long[domain.length];
    this.guesses = new int[local.degree()];
    Arrays.fill(guesses, -1);
    IntStream.range(0, local.degree()).forEach(slot -> tablesOfSlot.add(new ArrayList<>()));
    for (JointTable scope : structure.scopes()) {
      int[][] values = scope.slots().mapToObj(domains).toArray(int[][]::new);
      int[] sizes = Arrays.stream(values).mapToInt(each -> each.length).toArray();
      if (sizes.length == 0) {
        System.arraycopy(tabulate(scope, values, sizes), 0, unary, 0, unary.length);
      } else if (Arrays.stream(sizes).asDoubleStream().reduce(domain.length, (a, b) -> a * b)
          <= MOST_CELLS) {
        Table table = new Table(scope, sizes, tabulate(scope, values, sizes), domain.length);
        tables.add(table);
        scope.slots().forEach(slot -> tablesOfSlot.get(slot).add(table));
      }
    }
  }

  /** The cells that a turn would scan. */
  static long cells(Structure structure) {
    return structure.scopes().stream()
        .mapToDouble(JointTable::cells)
        .mapToLong(cells -> cells <= MOST_CELLS ? (long) cells : 0)
        .sum();
  }

  private static int fractionBits(Scoring scoring) {
    return HARD_BITS - (Long.SIZE - Long.numberOfLeadingZeros(scoring.hardWeight()));
  }

  private long fixed(long score) {
    return fractionBits >= 0 ? score << fractionBits : score >> -fractionBits;
  }

  /** Turns the sum of all agents' shares into a score above the floors, at most a hard weight. */
  static long score(long shares, Scoring scoring) {
    int bits = fractionBits(scoring);
    long most = scoring.hardWeight();
    if (bits < 0) {
      return shares > most >> -bits ? most : Math.max(0, shares) << -bits;
    }
    // Scores are whole, so the bound may be rounded up.
    return Math.max(0, Math.min(most, -(-shares >> bits)));
  }

  private long[] tabulate(JointTable scope, int[][] values, int[] sizes) {
    long[] cells = new long[Arrays.stream(sizes).reduce(domain.length, (a, b) -> a * b)];
    int[] indices = new int[sizes.length];
    int[] others = new int[sizes.length];
    Preemption.point();
    for (int cell = 0; cell < cells.length; Tabulation.advance(indices, sizes)) {
      Arrays.setAll(others, place -> values[place][indices[place]]);
      for (int own : domain) {
        cells[cell++] = cost(scope, own, others);
      }
    }
    return cells;
  }

  private long cost(JointTable scope, int own, int[] others) {
    long sum = 0;
    for (int piece = 0; piece < scope.pieces().size(); piece++) {
      long excess = scope.excess(piece, own, others);
      if (excess == Piece.FORBIDDEN) {
        return hard;
      }
      CostProfile profile = scope.pieces().get(piece).profile();
      sum += excess + profile.least() - profile.floor();
    }
    return fixed(sum);
  }

  void hear(int slot, DualSweep sweep) {
    int next = 0;
    for (Table table : tablesOfSlot.get(slot)) {
      int place = 0;
      while (table.scope.slot(place) != slot) {
        place++;
      }
      for (int index = 0; index < table.sizes[place]; index++) {
        table.shifts[place][index] = sweep.getShifts(next++);
      }
    }
    guesses[slot] = isEarlier.test(slot) ? sweep.getGuess() : -1;
  }

  /** Takes a turn. With {@code guessing} it also picks a value, given the earlier neighbours'. */
  void takeTurn(boolean guessing) {
    long[] belief = unary.clone();
    long[] given = unary.clone();
    long[] least = new long[domain.length];
    for (Table table : tables) {
      Preemption.point();
      minimise(table, false, table.ownShifts);
      Arrays.setAll(belief, x -> belief[x] + table.ownShifts[x]);
      if (guessing) {
        minimise(table, true, least);
        Arrays.setAll(given, x -> given[x] + least[x]);
      }
    }
    // Only differences matter, and shifts that drifted together could overflow.
    long lowest = Arrays.stream(belief).min().orElseThrow();
    for (Table table : tables) {
      long[] shifts = table.ownShifts;
      Arrays.setAll(shifts, x -> shifts[x] - (belief[x] - lowest) / tables.size());
      long base = Arrays.stream(shifts).max().orElseThrow();
      Arrays.setAll(shifts, x -> Math.max(-2 * hard, shifts[x] - base));
    }
    for (int x = 0; guessing && x < given.length; x++) {
      guess = given[x] < given[guess] ? x : guess;
    }
  }

  /** For each own value, the least of a cell less the neighbours' shifts. */
  private void minimise(Table table, boolean givenGuesses, long[] least) {
    Arrays.fill(least, Long.MAX_VALUE);
    int[] indices = new int[table.sizes.length];
    for (int row = 0; row < table.cells.length; row += least.length) {
      long shift = 0;
      boolean possible = true;
      for (int place = 0; place < indices.length; place++) {
        int guessed = givenGuesses ? guesses[table.scope.slot(place)] : -1;
        shift += table.shifts[place][indices[place]];
        possible &= guessed < 0 || guessed == indices[place];
      }
      for (int x = 0; possible && x < least.length; x++) {
        least[x] = Math.min(least[x], table.cells[row + x] - shift);
      }
      Tabulation.advance(indices, table.sizes);
    }
  }

  /** What a neighbour must hear of the last turn. */
  DualSweep messageTo(int slot) {
    DualSweep.Builder sweep = DualSweep.newBuilder().setGuess(guess);
    for (Table table : tablesOfSlot.get(slot)) {
      for (long shift : table.ownShifts) {
        sweep.addShifts(shift);
      }
    }
    return sweep.build();
  }

  /** The value that looked best in the last turn with guessing. */
  int guessedValue() {
    return domain[guess];
  }

  /** This agent's share of the bound, once it has heard every neighbour's last turn. */
  long share() {
    long share = 0;
    long[] values = unary.clone();
    long[] least = new long[domain.length];
    for (Table table : tables) {
      Arrays.setAll(values, x -> values[x] + table.ownShifts[x]);
      if (table.scope.isOwned()) {
        minimise(table, false, least);
        share +=
            IntStream.range(0, least.length)
                .mapToLong(x -> least[x] - table.ownShifts[x])
                .min()
                .orElseThrow();
      }
    }
    return share + Arrays.stream(values).min().orElseThrow();
  }
}
