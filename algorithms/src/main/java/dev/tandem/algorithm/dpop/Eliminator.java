package dev.tandem.algorithm.dpop;

import dev.tandem.algorithm.Context;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.DpopLetter;
import dev.tandem.proto.v1.DpopLetter.Bid;
import dev.tandem.proto.v1.DpopLetter.Notice;
import dev.tandem.proto.v1.DpopLetter.Receipt;
import dev.tandem.proto.v1.DpopLetter.Variables;
import dev.tandem.proto.v1.DpopMessage;
import dev.tandem.proto.v1.DpopOrder;
import dev.tandem.proto.v1.DpopOrder.Heuristic;
import dev.tandem.proto.v1.DpopOrder.Kind;
import dev.tandem.proto.v1.DpopReport;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An agent's part in making one elimination order. Every letter is answered before its order is
 * reported done, and keys change only with orders, so the outcome does not depend on the delays.
 */
final class Eliminator {
  private static final int TIE_STREAM = 1;
  private static final int NOISE_STREAM = 2;
  private static final int PERCENT = 100;
  private static final int MOST_NOISE = 50;
  private static final int TIE_BITS = 16;
  private static final int ID_BITS = 31;

  /** A walk round a ring drags ever longer routes behind it, which would take n² messages. */
  private static final int LONG_ROUTE = 32;

  private static final Comparator<Bid> BY_KEY =
      Comparator.comparingLong(Bid::getKey).thenComparingLong(Bid::getTie);
  private static final Bid NO_BID = Bid.newBuilder().setKey(Long.MAX_VALUE).build();

  /** A walk takes the smallest table, and of equals the oldest, which keeps its front short. */
  private static final Comparator<DpopLetter> BY_TURN =
      Comparator.<DpopLetter>comparingLong(letter -> letter.getReceipt().getCells())
          .thenComparingInt(letter -> letter.getReceipt().getMetAt())
          .thenComparingInt(DpopLetter::getFrom);

  final EliminationGraph graph;
  private final LocalProblem local;
  private final Context<DpopMessage> context;
  private final Consumer<Boolean> onWalkEnd;
  private final long mostCells;
  private final int percent;
  private final DpopReport.Builder unreported = DpopReport.newBuilder();
  private DpopOrder order;
  private Heuristic heuristic = Heuristic.HEURISTIC_SIZE;
  private DpopReport measured = DpopReport.getDefaultInstance();
  private @Nullable FillKey fill;
  private Bid bid = NO_BID;
  private boolean outbid;
  private int unanswered;
  private int leaves;
  private int turn;
  private int metAt;
  private long cellsLeft;
  private @Nullable DpopLetter nextInWalk;

  /** {@code onWalkEnd} is told whether a walk that ends here ran out of variables. */
  Eliminator(
      LocalProblem local,
      DpopOrder begin,
      Context<DpopMessage> context,
      Consumer<Boolean> onWalkEnd) {
    this.local = local;
    this.order = begin;
    this.context = context;
    this.onWalkEnd = onWalkEnd;
    this.graph = new EliminationGraph(local);
    this.mostCells = begin.getCells();
    this.percent =
        PERCENT
            + (begin.getNoisy() ? context.randomInt(begin.getStep(), NOISE_STREAM, MOST_NOISE) : 0);
    unreported.setLetters(4);
  }

  private boolean isLive() {
    return graph.node() == null;
  }

  private boolean isCandidate() {
    return isLive() && graph.cells() <= mostCells;
  }

  /** Follows an order to measure, eliminate or walk. */
  void obey(DpopOrder next) {
    order = next;
    if (next.getKind() == Kind.KIND_MEASURE) {
      heuristic = next.getHeuristic();
      measure();
    } else if (next.getKind() == Kind.KIND_ELIMINATE) {
      contend();
    } else if (next.getStart() == local.id()) {
      walk(next.getCells());
    }
  }

  /** Notes that a child in the spanning tree has eliminated itself. */
  void onLeaf(int slot, Notice notice) {
    leaves++;
    if (graph.isLinkedTo(local.neighbor(slot))) {
      graph.remove(local.neighbor(slot), notice);
    }
  }

  /** The answer to the latest order, or null while letters are unanswered. */
  @Nullable DpopReport report(boolean isLeader) {
    if (unanswered > 0) {
      return null;
    }
    // A tree that hangs from the graph is part of every spanning tree, whatever the delays.
    if (order.getKind() == Kind.KIND_BEGIN
        && !isLeader
        && leaves == local.degree() - 1
        && isCandidate()) {
      return DpopReport.newBuilder().setLeaf(eliminate()).build();
    }
    return order.getKind() == Kind.KIND_MEASURE ? measured : DpopReport.getDefaultInstance();
  }

  private void measure() {
    if (isLive() && graph.degree() == 0) {
      eliminate();
    }
    if (fill == null && heuristic != Heuristic.HEURISTIC_SIZE && isCandidate()) {
      fill = new FillKey(graph);
      askAll(letter().setNeighbors(Variables.newBuilder().addAllIds(graph.neighbors())));
    } else {
      takeMeasure();
    }
  }

  private void takeMeasure() {
    if (isLive()) {
      unreported
          .setLive(1)
          .setDegrees(graph.degree())
          .setLeastBits(graph.bits())
          .setLetters(unreported.getLetters() + 4);
    }
    if (isCandidate()) {
      long key = key();
      unreported.setCandidates(1).setKeys(key).setLeastKey(key).setLeastStart(tie());
    }
    measured = unreported.build();
    unreported.clear();
  }

  private long key() {
    long key =
        fill == null || heuristic == Heuristic.HEURISTIC_SIZE
            ? graph.bits()
            : fill.fill(heuristic == Heuristic.HEURISTIC_WEIGHTED_FILL);
    return key * percent / PERCENT;
  }

  /** Orders by the table's size, then at random, then by id. */
  private long tie() {
    long random = context.randomInt(order.getStep(), TIE_STREAM, 1 << TIE_BITS);
    return (graph.bits() << TIE_BITS | random) << ID_BITS | local.id();
  }

  /** The variable of a report's least start. */
  static int startOf(DpopReport report) {
    return (int) (report.getLeastStart() & Integer.MAX_VALUE);
  }

  private void contend() {
    bid = isCandidate() ? Bid.newBuilder().setKey(key()).setTie(tie()).build() : NO_BID;
    outbid = false;
    if (bid.getKey() <= order.getThreshold()) {
      askAll(letter().setBid(bid));
    }
  }

  private void walk(long cellsAllowed) {
    cellsLeft = cellsAllowed - graph.cells();
    if (cellsLeft < 0
        || (order.getShortRoutes() && graph.longestRoute() > LONG_ROUTE + 4 * graph.degree())) {
      onWalkEnd.accept(false);
      return;
    }
    turn++;
    askAll(letter().setNotice(eliminate()));
    if (graph.degree() == 0) {
      onWalkEnd.accept(true);
    }
  }

  private Notice eliminate() {
    Notice notice = graph.eliminate();
    TreeNode node = Objects.requireNonNull(graph.node());
    unreported
        .setWork(node.work())
        .setMostCells(node.cells())
        .setMostWidth(node.width())
        .setPeakBytes(
            Footprint.plus(node.choiceBytes(), node.width() == 0 ? notice.getPeakBytes() : 0));
    return notice;
  }

  void receive(DpopLetter letter) {
    int from = letter.getFrom();
    switch (letter.getBodyCase()) {
      case NEIGHBORS -> onQuestion(from, letter.getNeighbors().getIdsList());
      case UNLINKED -> {
        Objects.requireNonNull(fill).onAnswer(from, letter.getUnlinked());
        if (--unanswered == 0) {
          takeMeasure();
        }
      }
      case BID -> send(from, letter().setOutbid(BY_KEY.compare(bid, letter.getBid()) < 0));
      case OUTBID -> {
        outbid |= letter.getOutbid();
        if (--unanswered == 0 && !outbid) {
          askAll(letter().setNotice(eliminate()));
        }
      }
      case NOTICE -> onNotice(letter);
      case RECEIPT -> onReceipt(letter);
      case BATON -> {
        turn = letter.getTurn();
        walk(letter.getBaton());
      }
      default -> throw new IllegalArgumentException("an unknown kind of letter");
    }
  }

  private void onQuestion(int from, List<Integer> theirs) {
    context.charge(theirs.size());
    if (fill != null) {
      fill.onQuestion(from, theirs);
    }
    send(from, letter().setUnlinked(FillKey.unlinked(theirs, local.id(), graph::isLinkedTo)));
  }

  private void onNotice(DpopLetter letter) {
    context.charge(letter.getNotice().getIdsCount());
    graph.remove(letter.getFrom(), letter.getNotice());
    fill = null;
    Receipt.Builder receipt = Receipt.newBuilder();
    if (order.getKind() == Kind.KIND_WALK) {
      metAt = metAt == 0 ? letter.getTurn() : metAt;
      receipt.setCells(graph.cells()).setMetAt(metAt);
    }
    send(letter.getFrom(), letter().setReceipt(receipt));
  }

  private void onReceipt(DpopLetter letter) {
    if (nextInWalk == null || BY_TURN.compare(letter, nextInWalk) < 0) {
      nextInWalk = letter;
    }
    if (--unanswered > 0 || order.getKind() != Kind.KIND_WALK) {
      return;
    }
    if (nextInWalk.getReceipt().getCells() <= mostCells) {
      send(nextInWalk.getFrom(), letter().setBaton(cellsLeft));
    } else {
      onWalkEnd.accept(false);
    }
  }

  private DpopLetter.Builder letter() {
    return DpopLetter.newBuilder().setFrom(local.id()).setStep(order.getStep()).setTurn(turn);
  }

  private void askAll(DpopLetter.Builder letter) {
    unanswered = graph.degree();
    unreported.setLetters(unreported.getLetters() + 2L * unanswered);
    for (int neighbor : graph.neighbors()) {
      send(neighbor, letter.clearStops());
    }
  }

  private void send(int to, DpopLetter.Builder letter) {
    graph.send(to, letter, context);
  }
}
