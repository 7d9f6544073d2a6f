package dev.tandem.algorithm.dpop;

import dev.tandem.algorithm.Context;
import dev.tandem.proto.v1.DpopMessage;
import dev.tandem.proto.v1.DpopOrder;
import dev.tandem.proto.v1.DpopOrder.Kind;
import dev.tandem.proto.v1.DpopReport;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A spanning tree that takes the leader's orders down and sums reports on the way up. It comes from
 * an echo election, which only agents that outrank their neighbours enter. The tree's shape depends
 * on the delays, but the leader and the sums do not.
 */
final class CommandTree {
  private static final int NOBODY = -1;

  /** What the tree asks of its agent. */
  interface Member {
    void obey(DpopOrder order);

    /** Sees a child's report before it is added up. */
    void hear(int slot, DpopReport report);

    /**
     * The agent's own report, or null if it is not ready. Asked once all children have reported.
     */
    @Nullable DpopReport report();

    /** The leader's next order after the component's report, or null if there is none. */
    DpopOrder.@Nullable Builder decide(DpopReport total);
  }

  private final int degree;
  private final long ownRank;
  private final Context<DpopMessage> context;
  private final Member member;
  private final BitSet children = new BitSet();

  /** The children below which some variable is still to be eliminated. */
  private final BitSet busy = new BitSet();

  private long highestRank;
  private long wave = Long.MIN_VALUE;
  private int parent = NOBODY;
  private int hellos;
  private int unanswered;
  private DpopOrder order = DpopOrder.getDefaultInstance();
  private DpopReport.@Nullable Builder sum;

  CommandTree(int degree, long rank, Context<DpopMessage> context, Member member) {
    this.degree = degree;
    this.ownRank = rank;
    this.highestRank = rank;
    this.context = context;
    this.member = member;
  }

  boolean isLeader() {
    return parent == NOBODY;
  }

  /** The number of the latest order. */
  int step() {
    return order.getStep();
  }

  void onHello(long rank) {
    highestRank = Math.max(highestRank, rank);
    if (++hellos == degree && highestRank == ownRank) {
      joinWave(NOBODY, ownRank);
    }
  }

  void onWave(int slot, long rank, boolean isEcho) {
    if (rank < highestRank) {
      return;
    }
    if (rank > wave) {
      joinWave(slot, rank);
    } else {
      unanswered--;
      children.set(slot, isEcho);
    }
    if (unanswered > 0) {
      return;
    }
    if (isLeader()) {
      lead(DpopReport.getDefaultInstance());
    } else {
      sendUp(DpopMessage.newBuilder().setEcho(rank).build());
    }
  }

  private void joinWave(int from, long rank) {
    highestRank = rank;
    wave = rank;
    parent = from;
    children.clear();
    unanswered = 0;
    DpopMessage message = DpopMessage.newBuilder().setWave(rank).build();
    for (int slot = 0; slot < degree; slot++) {
      if (slot != from) {
        unanswered++;
        context.send(slot, message);
      }
    }
  }

  void sendUp(DpopMessage message) {
    context.send(parent, message);
  }

  private void lead(DpopReport total) {
    DpopOrder.Builder next = member.decide(total);
    if (next != null) {
      onOrder(next.setStep(step() + 1).build());
    }
  }

  void onOrder(DpopOrder next) {
    order = next;
    if (next.getKind() != Kind.KIND_MEASURE
        && next.getKind() != Kind.KIND_ELIMINATE
        && next.getKind() != Kind.KIND_WALK) {
      busy.or(children);
    }
    DpopMessage message = DpopMessage.newBuilder().setOrder(next).build();
    for (int slot = busy.nextSetBit(0); slot >= 0; slot = busy.nextSetBit(slot + 1)) {
      context.send(slot, message);
    }
    unanswered = busy.cardinality();
    sum = DpopReport.newBuilder();
    member.obey(next);
  }

  void onReport(int slot, DpopReport report) {
    member.hear(slot, report);
    add(Objects.requireNonNull(sum), report);
    unanswered--;
    if (order.getKind() == Kind.KIND_MEASURE && report.getLive() == 0) {
      busy.clear(slot);
    }
  }

  /** Call this after each message. */
  void reportIfReady() {
    while (sum != null && unanswered == 0) {
      DpopReport own = member.report();
      if (own == null) {
        return;
      }
      DpopReport.Builder total = sum;
      sum = null;
      add(total, own);
      if (own.hasLeaf()) {
        total.setLeaf(own.getLeaf());
      }
      if (isLeader()) {
        lead(total.build());
      } else {
        sendUp(DpopMessage.newBuilder().setReport(total).build());
      }
    }
  }

  private static void add(DpopReport.Builder sum, DpopReport part) {
    sum.setLive(sum.getLive() + part.getLive())
        .setDegrees(sum.getDegrees() + part.getDegrees())
        .setCandidates(sum.getCandidates() + part.getCandidates())
        .setKeys(sum.getKeys() + part.getKeys())
        .setLetters(sum.getLetters() + part.getLetters())
        .setWork(Footprint.plus(sum.getWork(), part.getWork()))
        .setPeakBytes(Footprint.plus(sum.getPeakBytes(), part.getPeakBytes()))
        .setMostCells(Math.max(sum.getMostCells(), part.getMostCells()))
        .setMostWidth(Math.max(sum.getMostWidth(), part.getMostWidth()))
        .setBytes(Footprint.plus(sum.getBytes(), part.getBytes()))
        .setScore(sum.getScore() + part.getScore())
        .setOptimum(sum.getOptimum() + part.getOptimum())
        .setMoves(sum.getMoves().concat(part.getMoves()));
    if (part.hasLeastKey() && (!sum.hasLeastKey() || part.getLeastKey() < sum.getLeastKey())) {
      sum.setLeastKey(part.getLeastKey());
    }
    if (part.hasLeastBits() && (!sum.hasLeastBits() || part.getLeastBits() < sum.getLeastBits())) {
      sum.setLeastBits(part.getLeastBits());
    }
    if (part.hasLeastStart()
        && (!sum.hasLeastStart() || part.getLeastStart() < sum.getLeastStart())) {
      sum.setLeastStart(part.getLeastStart());
    }
    if (part.hasLeastRoom() && (!sum.hasLeastRoom() || part.getLeastRoom() < sum.getLeastRoom())) {
      sum.setLeastRoom(part.getLeastRoom());
    }
  }
}
