package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.ReplicaSweep;
import java.util.Arrays;

/**
 * One agent's part of each of several searches: its own and its neighbours' options, the weights of
 * its constraints, and what each of its options would cost. Everyone starts from the first option.
 * All sums are of whole numbers, so the order in which moves are heard does not matter.
 *
 * <p>What a message changes in the replicas lies side by side, since waiting for memory would
 * otherwise take most of the time. Sets of replicas are bits.
 */
final class ReplicaSet {
  static final int FIRST_WEIGHT = 256;
  private static final int HEAVIEST = 1 << 28;

  private final Landscape landscape;
  private final int count;
  private final int tables;
  private final int[] own;

  /** By slot, and then by replica. */
  private final int[] heard;

  /** By table and replica, the row that is in {@link #costs} and {@link #penalties}. */
  private final Row[] rows;

  /** By table, the replicas in which that may no longer be the right row. */
  private final long[] stale;

  /** By sum and replica, the neighbours' terms. */
  private final long[] loads;

  /** By table, or by sum after those, and by replica. */
  private final int[] weights;

  /** By replica and option. */
  private final int[][] costs;

  /** By replica and option, the depths of the tables' violations times their weights. */
  private final long[][] penalties;

  private long weighted;
  private long disturbed;

  /** By replica, how this agent's moves have changed the total score and the violations. */
  final long[] scoreChanges;

  final long[] violationChanges;

  ReplicaSet(Landscape landscape, int count) {
    this.landscape = landscape;
    this.count = count;
    this.tables = landscape.tables.length;
    this.own = new int[count];
    this.heard = new int[landscape.degree * count];
    this.rows = new Row[tables * count];
    this.stale = new long[tables];
    this.loads = new long[landscape.sums.length * count];
    this.weights = new int[rows.length + loads.length];
    this.costs = new int[count][landscape.size];
    this.penalties = new long[count][landscape.hasViolations ? landscape.size : 0];
    this.scoreChanges = new long[count];
    this.violationChanges = new long[count];
    this.disturbed = all();
    Arrays.fill(rows, Row.EMPTY);
    Arrays.fill(stale, all());
    Arrays.fill(weights, FIRST_WEIGHT);
    Arrays.setAll(loads, place -> landscape.sums[place / count].start());
  }

  long all() {
    return -1L >>> (Long.SIZE - count);
  }

  /** Makes one replica a copy of one in another set. */
  void copy(int r, ReplicaSet from, int source) {
    for (int place = 0; place < heard.length; place += count) {
      heard[place + r] = from.heard[place + source];
    }
    for (int table = 0; table < tables; table++) {
      rows[table * count + r] = from.rows[table * count + source];
      stale[table] = withBit(stale[table], r, from.stale[table], source);
    }
    for (int place = 0; place < loads.length; place += count) {
      loads[place + r] = from.loads[place + source];
    }
    boolean hasWeights = ((weighted >>> r | from.weighted >>> source) & 1) != 0;
    for (int place = 0; hasWeights && place < weights.length; place += count) {
      weights[place + r] = from.weights[place + source];
    }
    System.arraycopy(from.costs[source], 0, costs[r], 0, costs[r].length);
    System.arraycopy(from.penalties[source], 0, penalties[r], 0, penalties[r].length);
    own[r] = from.own[source];
    weighted = withBit(weighted, r, from.weighted, source);
    disturbed = withBit(disturbed, r, from.disturbed, source);
  }

  private static long withBit(long bits, int bit, long from, int source) {
    return (bits & ~(1L << bit)) | (from >>> source & 1) << bit;
  }

  int own(int r) {
    return own[r];
  }

  int ownCost(int r) {
    return costs[r][own[r]];
  }

  private long penalty(int r, int option) {
    return landscape.hasViolations ? penalties[r][option] : 0;
  }

  /** The replicas in which a neighbour has moved since this agent last looked. */
  long disturbed() {
    return disturbed;
  }

  void hear(int slot, ReplicaSweep sweep) {
    Landscape.Addend[] addends = landscape.addendsOfSlot[slot];
    long moved = 0;
    for (int i = 0; i < sweep.getMovesCount(); i++) {
      int r = sweep.getMoves(i) & (Long.SIZE - 1);
      int option = sweep.getMoves(i) / Long.SIZE;
      for (Landscape.Addend addend : addends) {
        loads[addend.sum() * count + r] +=
            addend.terms()[option] - addend.terms()[heard[slot * count + r]];
      }
      heard[slot * count + r] = option;
      moved |= 1L << r;
    }
    for (int table : landscape.tablesOfSlot[slot]) {
      stale[table] |= moved;
    }
    disturbed |= moved;
  }

  /**
   * Takes in the moves that have been heard in some replicas. Everything below needs that first.
   */
  void refresh(long replicas) {
    for (int index = 0; index < tables && (disturbed & replicas) != 0; index++) {
      Landscape.Table table = landscape.tables[index];
      for (long bits = stale[index] & replicas; bits != 0; bits &= bits - 1) {
        int r = Long.numberOfTrailingZeros(bits);
        replaceRow(r, index * count + r, table.rows().row(table.slots(), heard, count, r));
      }
      stale[index] &= ~replicas;
    }
    disturbed &= ~replicas;
  }

  private void replaceRow(int r, int place, Row row) {
    int[] sums = costs[r];
    int[] out = rows[place].costs();
    int[] in = row.costs();
    if (out.length > 0 && in.length > 0) {
      for (int x = 0; x < in.length; x++) {
        sums[x] += in[x] - out[x];
      }
    } else {
      for (int x = 0; x < in.length; x++) {
        sums[x] += in[x];
      }
      for (int x = 0; x < out.length; x++) {
        sums[x] -= out[x];
      }
    }
    if (landscape.hasViolations) {
      addPenalties(r, rows[place], -weights[place]);
      addPenalties(r, row, weights[place]);
    }
    rows[place] = row;
  }

  private void addPenalties(int r, Row row, long weight) {
    long[] sums = penalties[r];
    for (int entry : row.broken()) {
      sums[entry >>> Row.DEPTH_BITS] += weight * (byte) entry;
    }
  }

  /** Writes each option's energy, less the current one's, over the temperature. */
  void energies(int r, double coldness, double hardness, double[] energies) {
    int[] itsCosts = costs[r];
    long[] itsPenalties = penalties[r];
    double ownCost = itsCosts[own[r]];
    long ownPenalty = penalty(r, own[r]);
    double perPenalty = hardness / FIRST_WEIGHT;
    for (int x = 0; x < energies.length; x++) {
      energies[x] = (itsCosts[x] - ownCost) * coldness;
    }
    for (int x = 0; x < itsPenalties.length; x++) {
      energies[x] += (double) (itsPenalties[x] - ownPenalty) * perPenalty;
    }
    for (int index = 0; index < landscape.sums.length; index++) {
      Landscape.Sum sum = landscape.sums[index];
      double perMiss = perPenalty * weights[(tables + index) * count + r] * sum.perMiss();
      long load = loads[index * count + r];
      long ownMiss = miss(r, index, own[r]);
      for (int x = 0; x < energies.length; x++) {
        energies[x] += (double) (sum.range().miss(load + sum.terms()[x]) - ownMiss) * perMiss;
      }
    }
  }

  private long miss(int r, int sum, int option) {
    return landscape
        .sums[sum]
        .range()
        .miss(loads[sum * count + r] + landscape.sums[sum].terms()[option]);
  }

  void move(int r, int option) {
    int old = own[r];
    scoreChanges[r] += ((long) costs[r][option] - costs[r][old]) << landscape.costShift;
    if (penalty(r, option) != 0 || penalty(r, old) != 0) {
      for (int place = r; place < rows.length; place += count) {
        Row row = rows[place];
        if (row.broken().length > 0) {
          scoreChanges[r] += row.scores()[option] - row.scores()[old];
          violationChanges[r] +=
              Integer.signum(row.depths()[option]) - Integer.signum(row.depths()[old]);
        }
      }
    }
    for (int sum = 0; sum < landscape.sums.length; sum++) {
      int change = Long.signum(miss(r, sum, option)) - Long.signum(miss(r, sum, old));
      scoreChanges[r] += change * landscape.sums[sum].range().score();
      violationChanges[r] += change;
    }
    own[r] = option;
  }

  /**
   * The violated constraints that this agent is in; if {@code owned}, only those that it counts.
   */
  int violations(int r, boolean owned) {
    int found = 0;
    for (int table = 0; table < tables && penalty(r, own[r]) != 0; table++) {
      boolean counts = !owned || landscape.tables[table].owned();
      found += counts && rows[table * count + r].isBrokenBy(own[r]) ? 1 : 0;
    }
    for (int sum = 0; sum < landscape.sums.length; sum++) {
      found += (!owned || landscape.sums[sum].owned()) && miss(r, sum, own[r]) > 0 ? 1 : 0;
    }
    return found;
  }

  /**
   * Adds weight to the constraints that were broken at the end of a sweep. An agent sees that after
   * its move where it is the last to move, and otherwise before its next.
   */
  void gainWeight(int r, int gain, boolean afterMove) {
    for (int table = 0; table < tables && penalty(r, own[r]) != 0; table++) {
      int place = table * count + r;
      if (landscape.tables[table].last() == afterMove && rows[place].isBrokenBy(own[r])) {
        setWeight(r, place, weights[place] + gain);
      }
    }
    for (int sum = 0; sum < landscape.sums.length; sum++) {
      int place = (tables + sum) * count + r;
      if (landscape.sums[sum].last() == afterMove && miss(r, sum, own[r]) > 0) {
        setWeight(r, place, weights[place] + gain);
      }
    }
  }

  /** Keeps a share of all the weight that has been gained. */
  void fadeWeights(int r, double share) {
    boolean hasWeights = (weighted >>> r & 1) != 0;
    weighted &= ~(1L << r);
    for (int place = r; hasWeights && place < weights.length; place += count) {
      if (weights[place] != FIRST_WEIGHT) {
        setWeight(r, place, FIRST_WEIGHT + (int) ((weights[place] - FIRST_WEIGHT) * share));
      }
    }
  }

  private void setWeight(int r, int place, int wanted) {
    int weight = Math.min(HEAVIEST, wanted);
    if (place < rows.length) {
      addPenalties(r, rows[place], weight - weights[place]);
    }
    weights[place] = weight;
    weighted |= 1L << r;
  }
}
