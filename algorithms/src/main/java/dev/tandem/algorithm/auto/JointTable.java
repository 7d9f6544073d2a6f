package dev.tandem.algorithm.auto;

import dev.tandem.local.LocalProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The pieces that join an agent to one set of neighbours. For one thread. */
final class JointTable {
  private final LocalProblem local;
  private final int[] slots;
  private final List<Piece> pieces = new ArrayList<>();

  /** For each piece and position, its place among the slots; negative for the agent's own. */
  private final List<int[]> places = new ArrayList<>();

  private int[] tuple = {};

  JointTable(LocalProblem local, int[] slots) {
    this.local = local;
    this.slots = slots;
  }

  void add(Piece piece) {
    pieces.add(piece);
    tuple = new int[piece.variables().length];
    places.add(
        Arrays.stream(piece.variables())
            .map(variable -> Arrays.binarySearch(slots, local.slotOf(variable)))
            .toArray());
  }

  /** The number of neighbours in it. */
  int others() {
    return slots.length;
  }

  /** The slot of the neighbour in a place. Slots rise with places. */
  int slot(int place) {
    return slots[place];
  }

  IntStream slots() {
    return Arrays.stream(slots);
  }

  /** The number of its tuples, over whole domains. */
  double cells() {
    return slots().mapToDouble(local::neighborSize).reduce(local.size(), (a, b) -> a * b);
  }

  /** Whether this agent has the lowest id in it, and so counts it in totals. */
  boolean isOwned() {
    return slots.length == 0 || local.neighbor(slots[0]) > local.id();
  }

  List<Piece> pieces() {
    return pieces;
  }

  boolean isHard() {
    return pieces.stream().anyMatch(Piece::isHard);
  }

  /** Equal for scopes that are the same function of their places. */
  Object shape() {
    return IntStream.range(0, pieces.size())
        .mapToObj(i -> List.of(pieces.get(i).identity(), Arrays.toString(places.get(i))))
        .toList();
  }

  /** A piece's {@link Piece#excess}, given the agent's value and the neighbours' by place. */
  long excess(int piece, int own, int[] others) {
    int[] at = places.get(piece);
    for (int position = 0; position < at.length; position++) {
      tuple[position] = at[position] < 0 ? own : others[at[position]];
    }
    return pieces.get(piece).excess(tuple);
  }

  boolean forbids(int own, int[] others) {
    for (int piece = 0; piece < pieces.size(); piece++) {
      if (pieces.get(piece).isHard() && excess(piece, own, others) == Piece.FORBIDDEN) {
        return true;
      }
    }
    return false;
  }
}
