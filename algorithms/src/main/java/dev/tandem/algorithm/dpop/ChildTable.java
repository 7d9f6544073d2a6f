package dev.tandem.algorithm.dpop;

import dev.tandem.algorithm.dpop.Addend.Flat;
import dev.tandem.local.LocalProblem;
import dev.tandem.proto.v1.DpopLetter.Piece;
import dev.tandem.proto.v1.DpopLetter.Request;
import dev.tandem.proto.v1.DpopLetter.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a parent holds of a child's table: all of it, or the slice for the latest values of its cut
 * variables. Its variables lie in the parent's order, with the parent's own last.
 */
final class ChildTable {
  final Flat addend;
  private final int child;
  private final List<Integer> separator = new ArrayList<>();

  /** The places of the parent's separator that each slice fixes. */
  private final int[] cutPlaces;

  private final int cells;
  private int @Nullable [] cutValues;
  private int missing;

  ChildTable(TreeNode.Child child, LocalProblem parent, int[] order, int[] sizes, long sliceCells) {
    this.child = child.id();
    List<Integer> members = child.notice().getIdsList();
    int[] places =
        IntStream.range(0, order.length).filter(p -> members.contains(order[p])).toArray();
    Arrays.stream(places).forEach(place -> separator.add(order[place]));
    separator.add(parent.id());
    int[] ownSizes = new int[places.length + 1];
    Arrays.setAll(ownSizes, i -> i < places.length ? sizes[places[i]] : parent.size());
    int cut = Footprint.cutVariables(ownSizes, sliceCells);
    cutPlaces = Arrays.copyOf(places, cut);
    cells = Math.toIntExact(Footprint.cellsFrom(ownSizes, cut));
    addend = new Flat(Arrays.copyOfRange(places, cut, places.length), sizes, parent.size());
  }

  int child() {
    return child;
  }

  /** A slice holds for as long as the parent's places before this one keep their values. */
  int firstFreePlace() {
    return cutPlaces.length == 0 ? 0 : cutPlaces[cutPlaces.length - 1] + 1;
  }

  /** The request for the slice that the parent's values need, or null if that is the one held. */
  @Nullable Request request(int[] values) {
    int[] wanted = new int[cutPlaces.length];
    Arrays.setAll(wanted, i -> values[cutPlaces[i]]);
    if (Arrays.equals(wanted, cutValues)) {
      return null;
    }
    Request.Builder request = Request.newBuilder();
    if (cutValues == null) {
      request.addAllSeparator(separator);
    }
    Arrays.stream(wanted).forEach(request::addValues);
    cutValues = wanted;
    missing = cells;
    return request.build();
  }

  /** Stores a piece, and returns whether the slice is now complete. */
  boolean accept(Piece piece) {
    if (addend.cells.length == 0) {
      addend.cells = Footprint.allocate((long) cells * Long.BYTES, () -> new long[cells]);
    }
    Pieces.unpack(piece, addend.cells);
    missing -= piece.getCount();
    return missing == 0;
  }

  /** Whether the child waits for this piece to arrive before it sends a later one. */
  boolean holdsBackAnother(Piece piece) {
    return (long) piece.getFirst() + Footprint.WINDOW * Footprint.PIECE < cells;
  }

  void drop() {
    addend.cells = new long[0];
  }

  /** The values of the child's separator, given the parent's separator's and its own. */
  Values values(int[] values, int own) {
    Values.Builder message = Values.newBuilder();
    Arrays.stream(cutPlaces).forEach(place -> message.addValues(values[place]));
    Arrays.stream(addend.places).forEach(place -> message.addValues(values[place]));
    return message.addValues(own).build();
  }
}
