package dev.tandem.algorithm.dpop;

import dev.tandem.algorithm.Context;
import dev.tandem.local.LocalProblem;
import dev.tandem.problem.Constraint;
import dev.tandem.proto.v1.DpopLetter;
import dev.tandem.proto.v1.DpopLetter.Notice;
import dev.tandem.proto.v1.DpopMessage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One agent's links while variables are eliminated in one order. Eliminating a variable links its
 * neighbours to each other, by routes through it. Each link keeps the shortest such route, as the
 * variable that made it. A variable with one value affects no table, and so has no links.
 */
final class EliminationGraph {
  private static final int DIRECT = -1;

  /** With this many neighbours a table has more cells than a long can count. */
  private static final int WIDEST = 61;

  private record Link(int size, int via, int hops) {}

  private final LocalProblem local;
  private final Map<Integer, Link> eliminated = new HashMap<>();
  private final Map<Integer, Notice> notices = new TreeMap<>();

  /** Made when first needed: most agents of a dense graph never need it. */
  private @Nullable SortedMap<Integer, Link> live;

  private int degree;
  private long bits;
  private @Nullable TreeNode node;

  EliminationGraph(LocalProblem local) {
    this.local = local;
    for (int slot = 0; slot < local.degree(); slot++) {
      if (isLinkedAtFirst(slot)) {
        degree++;
        bits += Footprint.bits(local.neighborSize(slot));
      }
    }
  }

  private boolean isLinkedAtFirst(int slot) {
    return local.size() > 1 && local.neighborSize(slot) > 1;
  }

  private SortedMap<Integer, Link> live() {
    if (live == null) {
      live = new TreeMap<>();
      for (int slot = 0; slot < local.degree(); slot++) {
        if (isLinkedAtFirst(slot)) {
          live.put(local.neighbor(slot), new Link(local.neighborSize(slot), DIRECT, 1));
        }
      }
    }
    return live;
  }

  int degree() {
    return degree;
  }

  /**
   * The logarithm of the cells of the table that this agent would send if it were eliminated now.
   */
  long bits() {
    return bits;
  }

  long cells() {
    if (bits > (long) WIDEST * Footprint.BIT) {
      return Footprint.HUGE;
    }
    long cells = 1;
    for (Link link : live().values()) {
      cells = Footprint.times(cells, link.size());
    }
    return cells;
  }

  /** The neighbours that are left, in rising order. */
  List<Integer> neighbors() {
    return List.copyOf(live().keySet());
  }

  boolean isLinkedTo(int variable) {
    return live().containsKey(variable);
  }

  int sizeOf(int neighbor) {
    return Objects.requireNonNull(live().get(neighbor)).size();
  }

  int longestRoute() {
    return live().values().stream().mapToInt(Link::hops).max().orElse(0);
  }

  /** Takes an eliminated neighbour out, and links this agent to that one's other neighbours. */
  void remove(int neighbor, Notice notice) {
    Link gone = Objects.requireNonNull(live().remove(neighbor));
    eliminated.put(neighbor, gone);
    notices.put(neighbor, notice);
    bits -= Footprint.bits(gone.size());
    for (int i = 0; i < notice.getIdsCount(); i++) {
      if (notice.getIds(i) == local.id()) {
        continue;
      }
      Link route = new Link(notice.getSizes(i), neighbor, gone.hops() + notice.getHops(i));
      Link old = live().get(notice.getIds(i));
      if (old == null) {
        bits += Footprint.bits(route.size());
      }
      if (old == null
          || route.hops() < old.hops()
          || (route.hops() == old.hops() && neighbor < old.via())) {
        live().put(notice.getIds(i), route);
      }
    }
    degree = live().size();
  }

  /** Eliminates this agent's variable, and returns what its neighbours must be told. */
  Notice eliminate() {
    List<TreeNode.Child> children = new ArrayList<>();
    notices.forEach(
        (sender, notice) -> {
          // A table goes to the first of its variables to be eliminated.
          if (notice.getIdsList().stream().allMatch(id -> id == local.id() || isLinkedTo(id))) {
            children.add(new TreeNode.Child(sender, notice));
          }
        });
    notices.clear();
    node =
        new TreeNode(
            local,
            cells(),
            degree,
            children,
            local.constraints().stream().filter(this::isFirstIn).toList());
    Notice.Builder notice = Notice.newBuilder().setPeakBytes(node.peakBytes());
    live().forEach((id, link) -> notice.addIds(id).addSizes(link.size()).addHops(link.hops()));
    return notice.build();
  }

  /** Of a constraint's variables, exactly one finds this true when it is eliminated. */
  private boolean isFirstIn(Constraint constraint) {
    for (int at = 0; at < constraint.arity(); at++) {
      int other = constraint.variable(at);
      boolean isBefore =
          local.size() > 1
              ? eliminated.containsKey(other)
              : other < local.id() || constraint.function().size(at) > 1;
      if (isBefore) {
        return false;
      }
    }
    return true;
  }

  /** This agent's place in the pseudo-tree; null until it is eliminated. */
  @Nullable TreeNode node() {
    return node;
  }

  /** Sends a letter one hop towards a neighbour in this graph, which may be eliminated. */
  void send(int to, DpopLetter.Builder letter, Context<DpopMessage> context) {
    int next = to;
    for (int via = via(next); via != DIRECT; via = via(next)) {
      letter.addStops(next);
      next = via;
    }
    context.send(local.slotOf(next), DpopMessage.newBuilder().setLetter(letter).build());
  }

  /** Passes on a letter that has further to go. */
  void relay(DpopLetter letter, Context<DpopMessage> context) {
    int last = letter.getStopsCount() - 1;
    DpopLetter.Builder onward = letter.toBuilder().clearStops();
    for (int i = 0; i < last; i++) {
      onward.addStops(letter.getStops(i));
    }
    send(letter.getStops(last), onward, context);
  }

  private int via(int variable) {
    Link link = live().get(variable);
    return Objects.requireNonNull(link != null ? link : eliminated.get(variable)).via();
  }
}
