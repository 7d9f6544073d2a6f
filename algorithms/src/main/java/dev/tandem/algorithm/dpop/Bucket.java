package dev.tandem.algorithm.dpop;

import dev.tandem.algorithm.Context;
import dev.tandem.algorithm.dpop.Addend.Evaluated;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.Preemption;
import dev.tandem.problem.Constraint;
import dev.tandem.proto.v1.DpopLetter;
import dev.tandem.proto.v1.DpopLetter.Piece;
import dev.tandem.proto.v1.DpopLetter.Request;
import dev.tandem.proto.v1.DpopLetter.Values;
import dev.tandem.proto.v1.DpopMessage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An agent's part in passing tables up the pseudo-tree and values down.
 *
 * <p>A parent asks for a table, and names the order of its variables: the highest in the tree is
 * the slowest. A table that is over the bound is asked for in slices, one for each combination of
 * its first variables, which are MB-DPOP's cut variables. An agent that sends its table whole keeps
 * its best values and drops its children's tables. One that sends slices keeps its children's
 * latest slices instead, and works out its best value when the values come down.
 */
final class Bucket {
  /** The additions between two chances for the node to do something else. */
  private static final int WORK_PER_POINT = 1 << 19;

  private static final int UNDECIDED = -1;

  /** As {@link Join#run}. */
  private interface Cells {
    void run(int[] values, long[] least, int[] best, int from, int to);
  }

  private final TreeNode node;
  private final LocalProblem local;
  private final EliminationGraph graph;
  private final long sliceCells;
  private final Context<DpopMessage> context;
  private final Map<Integer, ChildTable> children = new LinkedHashMap<>();

  /** The separator's variables, their sizes, and their values at the next cell to be computed. */
  private int[] order = {};

  private int[] sizes = {};
  private int[] values = {};
  private int firstFreePlace;
  private int awaitedSlices;
  private @Nullable Cells join;
  private @Nullable BestValues bestValues;

  // The slice that is being sent, and its next piece.
  private int cells;
  private int sent;
  private int credits;
  private long[] least = {};
  private int[] best = {};
  private int filled;

  private boolean deciding;
  private int value = UNDECIDED;
  private long optimum;

  Bucket(EliminationGraph graph, long sliceCells, Context<DpopMessage> context) {
    this.graph = graph;
    this.node = Objects.requireNonNull(graph.node());
    this.local = node.local();
    this.sliceCells = sliceCells;
    this.context = context;
  }

  /** A root of the pseudo-tree begins; the others wait to be asked. */
  void start() {
    if (node.width() == 0) {
      arrange(List.of());
      deciding = true;
      proceed();
    }
  }

  boolean isDecided() {
    return value != UNDECIDED;
  }

  int value() {
    return value;
  }

  /** The least score of the pseudo-tree's constraints at its root, and 0 at other agents. */
  long optimum() {
    return optimum;
  }

  void receive(DpopLetter letter) {
    switch (letter.getBodyCase()) {
      case REQUEST -> onRequest(letter.getRequest());
      case PIECE -> onPiece(letter.getFrom(), letter.getPiece());
      case CREDIT -> credits++;
      case VALUES -> onValues(letter.getValues());
      default -> throw new IllegalArgumentException("an unknown kind of letter");
    }
    proceed();
  }

  private void arrange(List<Integer> separator) {
    order = separator.stream().mapToInt(id -> id).toArray();
    sizes = Arrays.stream(order).map(graph::sizeOf).toArray();
    values = new int[order.length];
    for (TreeNode.Child child : node.children()) {
      ChildTable table = new ChildTable(child, local, order, sizes, sliceCells);
      children.put(child.id(), table);
      firstFreePlace = Math.max(firstFreePlace, table.firstFreePlace());
    }
  }

  private void onRequest(Request request) {
    if (request.getSeparatorCount() > 0) {
      arrange(request.getSeparatorList());
    }
    int cut = request.getValuesCount();
    Arrays.setAll(values, place -> place < cut ? request.getValues(place) : 0);
    cells = Math.toIntExact(Footprint.cellsFrom(sizes, cut));
    sent = 0;
    credits = Footprint.WINDOW;
  }

  private void onPiece(int child, Piece piece) {
    ChildTable table = Objects.requireNonNull(children.get(child));
    if (table.accept(piece)) {
      awaitedSlices--;
    }
    if (table.holdsBackAnother(piece)) {
      send(child, DpopLetter.newBuilder().setCredit(true));
    }
  }

  private void onValues(Values given) {
    Arrays.setAll(values, given::getValues);
    if (bestValues == null) {
      deciding = true;
    } else {
      decide(bestValues.get((int) Footprint.cellAt(sizes, values, 0)));
    }
  }

  private void proceed() {
    while ((deciding || (sent < cells && credits > 0)) && hasSlices()) {
      if (deciding) {
        int[] given = values.clone();
        compute(1);
        values = given;
        optimum = node.width() == 0 ? least[0] : 0;
        decide(best[0]);
      } else {
        fillPiece();
      }
    }
  }

  /** Asks for the children's slices that the next cell needs, and says whether all are here. */
  private boolean hasSlices() {
    if (awaitedSlices == 0) {
      for (ChildTable table : children.values()) {
        Request request = table.request(values);
        if (request != null) {
          awaitedSlices++;
          send(table.child(), DpopLetter.newBuilder().setRequest(request));
        }
      }
    }
    return awaitedSlices == 0;
  }

  private void fillPiece() {
    int length = Math.min(Footprint.PIECE, cells - sent);
    long withTheseSlices =
        Footprint.cellsFrom(sizes, firstFreePlace)
            - Footprint.cellAt(sizes, values, firstFreePlace);
    long beforePoint = 1 + WORK_PER_POINT / operationsPerCell();
    compute((int) Math.min(length - filled, Math.min(withTheseSlices, beforePoint)));
    if (filled < length) {
      return;
    }
    boolean whole = cells == node.cells();
    if (whole) {
      if (bestValues == null) {
        bestValues =
            Footprint.allocate(node.choiceBytes(), () -> new BestValues(cells, local.size()));
      }
      bestValues.append(best, length);
    }
    send(
        order[order.length - 1],
        DpopLetter.newBuilder().setPiece(Pieces.pack(least, length, sent)));
    sent += length;
    filled = 0;
    credits--;
    if (whole && sent == cells) {
      dropTables();
    }
  }

  /** What a plain join would look up for one cell. */
  private long operationsPerCell() {
    return (long) local.size() * Math.max(1, children.size() + node.constraints().size());
  }

  private void compute(int count) {
    if (join == null) {
      List<Addend.Flat> tables = children.values().stream().map(table -> table.addend).toList();
      join =
          node.usesGrid()
              ? new GridJoin(node, order[0], tables)::run
              : new Join(sizes, local.size(), tables, constraints(), sliceCells)::run;
      least = new long[Math.max(1, Math.min(Footprint.PIECE, cells))];
      best = new int[least.length];
    }
    Preemption.point();
    context.charge(count * operationsPerCell());
    join.run(values, least, best, filled, filled + count);
    filled += count;
  }

  private List<Addend> constraints() {
    List<Addend> addends = new ArrayList<>();

    List<Integer> separator = Arrays.stream(order).boxed().toList();
    for (Constraint constraint : node.constraints()) {
      Evaluated addend = Evaluated.of(constraint, local, separator::indexOf);
      addends.add(node.tabulates(constraint, sliceCells) ? addend.tabulate(sizes) : addend);
    }
    return addends;
  }

  private void decide(int own) {
    value = own;
    deciding = false;
    bestValues = null;
    dropTables();
    for (ChildTable table : children.values()) {
      send(table.child(), DpopLetter.newBuilder().setValues(table.values(values, own)));
    }
  }

  private void dropTables() {
    join = null;
    least = new long[0];
    best = new int[0];
    children.values().forEach(ChildTable::drop);
  }

  private void send(int to, DpopLetter.Builder letter) {
    graph.send(to, letter.setFrom(local.id()), context);
  }
}
