package dev.tandem.algorithm.auto;

import dev.tandem.proto.v1.AutoOrder;
import dev.tandem.proto.v1.ReplicaSweep;
import dev.tandem.proto.v1.SearchStage;
import dev.tandem.toolkit.annealing.HeatBath;
import dev.tandem.toolkit.annealing.Sweeps;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One agent's side of the stages of a search. At each turn it draws its option in every replica.
 *
 * <p>In a tied group, energies are added up towards the leader, which draws for all. As no two
 * neighbours move at once, the changes that agents see add up to the change of the total.
 */
final class ReplicaSearch {
  /** A move names its replica in the low bits. */
  static final int MOST_REPLICAS = Long.SIZE;

  /** The share of gained weight that a stage passes on. */
  private static final double WEIGHT_KEPT = 0.98;

  /** In a greedy sweep, the least cost outweighs chance, and the least violation any cost. */
  private static final double GREEDY_COLDNESS = 32;

  private static final double GREEDY_HARDNESS = 0x1p46;

  /** Carries the messages, and keeps the clock. */
  interface Link {
    /** The agent is about to weigh its options in so many replicas. */
    void charge(int draws);

    void send(int slot, ReplicaSweep sweep);

    void broadcast(ReplicaSweep sweep);
  }

  private final Neighborhood around;
  private final Link link;
  private final ReplicaSet replicas;
  private final ReplicaSet saved;
  private final double[] coldness;
  private final double[] hardness;
  private final float[] cooling;
  private final float[] hardening;
  private final int[] greedyFrom;
  private final int[] weightGains;
  private final double[] energies;
  private final int parent;

  /** By slot, what has come since the last turn. Reading it all at once saves waits for memory. */
  private final @Nullable ReplicaSweep[] kept;

  private final ReplicaSweep[] fromChildren;

  private SearchStage stage = SearchStage.getDefaultInstance();
  private SearchStage.Turn[] turns = {};
  private SplittableRandom random = new SplittableRandom(0);
  private RegionGrowth growth = new RegionGrowth(stage, 0, 0);
  private Tally tally = new Tally(stage);
  private int[][] history = {};
  private int startViolations;
  private long everywhere;
  private long inRegion;
  private Sweeps sweeps = new Sweeps(0, 0, 0, 0);
  private boolean awaitsParent;

  /** Takes the first stage's order, which fixes the number of replicas and the scale of costs. */
  ReplicaSearch(
      Structure structure,
      Neighborhood around,
      AutoOrder.Prepare setup,
      SearchStage first,
      Link link) {
    RowSource.Reading reading =
        new RowSource.Reading(
            setup.getCeiling(), first.getCostShift(), around.local.scoring().hardWeight());
    Landscape landscape = new Landscape(structure, around, reading, setup.getCells());
    int count = first.getTurnsCount();
    this.around = around;
    this.link = link;
    this.replicas = new ReplicaSet(landscape, count);
    this.saved = new ReplicaSet(landscape, count);
    this.coldness = new double[count];
    this.hardness = new double[count];
    this.cooling = new float[count];
    this.hardening = new float[count];
    this.greedyFrom = new int[count];
    this.weightGains = new int[count];
    this.energies = new double[landscape.size];
    this.parent = around.parent;
    this.kept = new ReplicaSweep[around.local.degree()];
    this.fromChildren = new ReplicaSweep[around.children.length];
    replicas.refresh(1);
    this.startViolations = replicas.violations(0, true);
  }

  /** Begins a stage, and returns whether this agent's part in it is over. */
  boolean begin(SearchStage order, long seed) {
    stage = order;
    turns = order.getTurnsList().toArray(SearchStage.Turn[]::new);
    random = new SplittableRandom(seed);
    inRegion = growth.joined();
    growth = new RegionGrowth(order, around.local.id(), seed);
    tally = new Tally(order);
    history =
        history.length == order.getSweeps() ? history : new int[order.getSweeps()][turns.length];
    everywhere = 0;
    for (int r = 0; r < turns.length; r++) {
      if (turns[r].getSave()) {
        saved.copy(r, replicas, r);
      }
    }
    for (int r = 0; r < turns.length; r++) {
      beginTurn(r, turns[r]);
    }
    for (int r = 0; r < turns.length; r++) {
      if (turns[r].hasSource() && turns[r].getSource() != r) {
        saved.copy(r, replicas, r);
      }
    }
    startViolations = 0;
    sweeps =
        new Sweeps(
            order.getSweeps(),
            around.outsiders.length,
            around.earlierCount,
            around.children.length);
    return proceed();
  }

  private void beginTurn(int r, SearchStage.Turn turn) {
    if (turn.hasSource()) {
      replicas.copy(r, saved, turn.getSource());
    }
    replicas.fadeWeights(r, turn.getWeightGain() > 0 ? WEIGHT_KEPT : 0);
    replicas.scoreChanges[r] = 0;
    replicas.violationChanges[r] = startViolations;
    cooling[r] = turn.getCooling();
    hardening[r] = turn.getHardening();
    greedyFrom[r] = stage.getSweeps() - turn.getGreedySweeps();
    coldness[r] = turn.getColdness();
    hardness[r] = turn.getHardness();
    weightGains[r] = Math.round(turn.getWeightGain() * ReplicaSet.FIRST_WEIGHT);
    everywhere |= turn.getRegional() ? 0 : 1L << r;
  }

  /** Takes a neighbour's turn, and returns whether this agent's part in the stage is over. */
  boolean hear(int slot, ReplicaSweep message) {
    if (slot == parent) {
      follow(message);
      return proceed();
    }
    kept[slot] = message;
    sweeps.hear();
    return proceed();
  }

  private boolean proceed() {
    while (sweeps.isMyTurn() && !awaitsParent) {
      readOutsiders();
      for (int child = 0; child < fromChildren.length; child++) {
        fromChildren[child] = Objects.requireNonNull(kept[around.children[child]]);
      }
      takeTurn();
    }
    if (sweeps.isOver()) {
      readOutsiders();
    }
    return sweeps.isOver();
  }

  private void readOutsiders() {
    for (int slot : around.outsiders) {
      ReplicaSweep message = kept[slot];
      if (message != null) {
        kept[slot] = null;
        replicas.hear(slot, message);
        growth.hear(slot, message.getRing(), message.getJoined());
      }
    }
  }

  /** The replicas that are drawn anew in this sweep. A whole group agrees on them. */
  private long active() {
    long repaired = around.isAlone() ? replicas.disturbed() : replicas.all();
    return everywhere | inRegion | (sweeps.isLast() ? repaired : 0);
  }

  private void takeTurn() {
    ReplicaSweep.Builder message = ReplicaSweep.newBuilder();
    boolean leads = parent == Neighborhood.NOBODY;
    int offset = 0;
    long active = active();
    link.charge(Long.bitCount(active));
    replicas.refresh(active);
    for (long bits = active; bits != 0; bits &= bits - 1, offset += energies.length) {
      int r = Long.numberOfTrailingZeros(bits);
      weigh(r, offset);
      if (!leads) {
        for (double energy : energies) {
          message.addEnergies(energy);
        }
        continue;
      }
      double lowest = 0;
      for (double energy : energies) {
        lowest = energy < lowest ? energy : lowest;
      }
      int option = HeatBath.draw(energies, lowest, replicas.own(r), random);
      if (option != replicas.own(r)) {
        replicas.move(r, option);
        message.addMoves(option * MOST_REPLICAS + r);
      }
    }
    long joining = growth.invitations(sweeps.current());
    for (ReplicaSweep fromChild : fromChildren) {
      joining |= fromChild.getJoined();
    }
    message.setJoined(joining).setRing(joining == 0 ? 0 : sweeps.current() / 2);
    if (leads) {
      endTurn(message.build());
    } else {
      awaitsParent = true;
      link.send(parent, message.build());
    }
  }

  /** Fills {@link #energies} for one replica, with those that the children sent from an offset. */
  private void weigh(int r, int offset) {
    if (weightGains[r] > 0) {
      replicas.gainWeight(r, weightGains[r], false);
    }
    if (sweeps.current() < greedyFrom[r]) {
      replicas.energies(r, coldness[r], hardness[r], energies);
    } else {
      replicas.energies(r, GREEDY_COLDNESS, GREEDY_HARDNESS, energies);
    }
    coldness[r] *= cooling[r];
    hardness[r] *= hardening[r];
    for (ReplicaSweep fromChild : fromChildren) {
      for (int x = 0; x < energies.length; x++) {
        energies[x] += fromChild.getEnergies(offset + x);
      }
    }
  }

  private void follow(ReplicaSweep fromParent) {
    awaitsParent = false;
    for (int i = 0; i < fromParent.getMovesCount(); i++) {
      int move = fromParent.getMoves(i);
      replicas.move(move % MOST_REPLICAS, move / MOST_REPLICAS);
    }
    endTurn(fromParent);
  }

  private void endTurn(ReplicaSweep moves) {
    for (long bits = everywhere | inRegion; bits != 0; bits &= bits - 1) {
      int r = Long.numberOfTrailingZeros(bits);
      if (weightGains[r] > 0) {
        replicas.gainWeight(r, weightGains[r], true);
      }
    }
    int sweep = sweeps.current();
    for (long bits = sweeps.isLast() ? replicas.all() : tally.watched();
        bits != 0;
        bits &= bits - 1) {
      int r = Long.numberOfTrailingZeros(bits);
      history[sweep][r] = replicas.own(r);
      tally.set(r, sweep, replicas.scoreChanges[r], replicas.violationChanges[r]);
    }
    growth.join(moves.getJoined());
    sweeps.endTurn();
    if (around.isAlone()) {
      link.broadcast(moves);
    } else {
      Arrays.stream(around.children).forEach(slot -> link.send(slot, moves));
      Arrays.stream(around.outsiders).forEach(slot -> link.send(slot, moves));
    }
  }

  /** This agent's part of the stage's {@link Tally}. */
  Tally changes() {
    return tally;
  }

  /** For each replica a lot, of which the highest is the next centre's; see {@link #centreOf}. */
  long[] lots() {
    long[] lots = new long[turns.length];
    replicas.refresh(replicas.all());
    for (int r = 0; r < lots.length; r++) {
      if (turns[r].hasGrowth()) {
        double tickets =
            1
                + stage.getCostPull() * Math.max(0, replicas.ownCost(r))
                + (replicas.violations(r, false) > 0 ? stage.getViolationPull() : 0);
        // The least of these exponential draws falls to each agent in proportion to its tickets.
        float wait = (float) (-StrictMath.log(1 - random.nextDouble()) / tickets);
        lots[r] =
            (long) (Integer.MAX_VALUE - Float.floatToIntBits(Math.abs(wait))) << Integer.SIZE
                | around.local.id();
      }
    }
    return lots;
  }

  static int centreOf(long lot) {
    return (int) lot;
  }

  /** This agent's value in a replica, after a sweep of the last stage that was tallied. */
  int valueAfter(int itsSweep, int replica) {
    return around.own[history[itsSweep][replica]];
  }
}
