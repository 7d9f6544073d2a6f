package dev.tandem.toolkit.treepoll;

import com.google.protobuf.ByteString;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.PollMessage;
import dev.tandem.proto.v1.PollMessage.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Elects a component's root by the echo algorithm with extinction, and builds a spanning tree. The
 * root and the census depend only on the seed; the tree's shape depends on the delays.
 */
final class SpanningTree {
  private static final int NOBODY = -1;
  private static final int HIGHEST_DEGREE = (1 << 12) - 1;

  private final int degree;
  private final BiConsumer<Integer, PollMessage> link;
  private final long[] ownCensus;
  private final List<Integer> children = new ArrayList<>();

  private long rank;
  private VectorSum census = new VectorSum();
  private int unanswered;

  /** Whence the wave came first, and so where its echo goes. */
  private int source = NOBODY;

  /** The neighbour that the wave reached in the fewest hops: every poll pays for the depth. */
  private int parent = NOBODY;

  private int parentDepth;
  private int startsHeard;
  private boolean started;

  SpanningTree(
      LocalProblem local, long random, long[] census, BiConsumer<Integer, PollMessage> link) {
    this.degree = local.degree();
    this.link = link;
    this.ownCensus = census;
    // A hub makes a shallow tree. Index order would take n² messages on a chain.
    this.rank = (long) Math.min(degree, HIGHEST_DEGREE) << 51 | random >>> 44 << 31 | local.id();
  }

  void begin() {
    join(NOBODY, 0);
  }

  private void join(int from, int depth) {
    source = from;
    parent = from;
    parentDepth = depth - 1;
    census = new VectorSum();
    census.add(ownCensus);
    unanswered = from == NOBODY ? degree : degree - 1;
    PollMessage wave =
        PollMessage.newBuilder().setKind(Kind.WAVE).setRank(rank).setDepth(depth).build();
    for (int slot = 0; slot < degree; slot++) {
      if (slot != from) {
        link.accept(slot, wave);
      }
    }
  }

  /** Handles a WAVE or an ECHO, and returns whether it has elected this agent. */
  boolean onWave(int slot, PollMessage message) {
    if (message.getRank() < rank) {
      return false;
    }
    if (message.getRank() > rank) {
      rank = message.getRank();
      join(slot, message.getDepth() + 1);
    } else {
      unanswered--;
      census.add(message.getCountsCount(), message::getCounts);
      if (message.getKind() == Kind.WAVE && message.getDepth() < parentDepth) {
        parent = slot;
        parentDepth = message.getDepth();
      }
    }
    if (unanswered == 0 && source != NOBODY) {
      PollMessage.Builder echo = PollMessage.newBuilder().setKind(Kind.ECHO).setRank(rank);
      census.forEach(echo::addCounts);
      link.accept(source, echo.build());
    }
    return unanswered == 0 && source == NOBODY;
  }

  long[] census() {
    return census.toArray();
  }

  /** Floods the root's first order, unless that is done. Returns whether it was news. */
  boolean start(ByteString order) {
    if (started) {
      return false;
    }
    started = true;
    PollMessage start = PollMessage.newBuilder().setKind(Kind.START).setOrder(order).build();
    for (int slot = 0; slot < degree; slot++) {
      link.accept(slot, slot == parent ? start.toBuilder().setToParent(true).build() : start);
    }
    return true;
  }

  void onStart(int slot, PollMessage message) {
    startsHeard++;
    if (message.getToParent()) {
      children.add(slot);
    }
  }

  /** Whether {@code count} is the number of this agent's children, once that is known. */
  boolean isAllChildren(int count) {
    return startsHeard == degree && count == children.size();
  }

  boolean isRoot() {
    return parent == NOBODY;
  }

  void sendUp(PollMessage message) {
    link.accept(parent, message);
  }

  void sendDown(PollMessage message) {
    children.forEach(child -> link.accept(child, message));
  }
}
