package dev.tandem.toolkit.region;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.proto.v1.RegionConstraints;
import dev.tandem.proto.v1.RegionMessage;
import dev.tandem.proto.v1.RegionMessage.Kind;
import dev.tandem.wire.FunctionCodec;
import dev.tandem.wire.RepeatedFields;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Carries constraints to a mediator as they are stored, in pieces that any transport takes. */
final class ConstraintTransfer {
  private static final int PIECE_BYTES = 1 << 20;

  private final Map<Integer, List<RegionMessage>> bySender = new TreeMap<>();
  private int complete;

  /** At least one piece, so that the mediator can tell when it has everything. */
  static List<RegionMessage.Builder> pack(List<Constraint> constraints) {
    RegionConstraints.Builder wire = RegionConstraints.newBuilder();
    IdentityHashMap<CostFunction, Integer> indices = new IdentityHashMap<>();
    for (Constraint constraint : constraints) {
      int index = indices.computeIfAbsent(constraint.function(), unused -> indices.size());
      if (index == wire.getFunctionsCount()) {
        wire.addFunctions(FunctionCodec.encode(constraint.function()));
      }
      RegionConstraints.Entry.Builder entry = wire.addEntriesBuilder().setFunction(index);
      for (int i = 0; i < constraint.arity(); i++) {
        entry.addScope(constraint.variable(i));
      }
    }
    ByteString bytes = wire.build().toByteString();
    int count = bytes.size() / PIECE_BYTES + 1;
    List<RegionMessage.Builder> pieces = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int end = i == count - 1 ? bytes.size() : (i + 1) * PIECE_BYTES;
      pieces.add(
          RegionMessage.newBuilder()
              .setKind(Kind.PARCEL)
              .setRound(i)
              .setPieces(count)
              .setPiece(bytes.substring(i * PIECE_BYTES, end)));
    }
    return pieces;
  }

  void hear(RegionMessage piece) {
    List<RegionMessage> pieces =
        bySender.computeIfAbsent(piece.getFrom(), unused -> new ArrayList<>());
    pieces.add(piece);
    complete += pieces.size() == piece.getPieces() ? 1 : 0;
  }

  /** The number of senders whose pieces have all come. */
  int complete() {
    return complete;
  }

  /** Takes out all that has come, in the order of their senders. */
  List<Constraint> unpack() {
    List<Constraint> constraints = new ArrayList<>();
    for (List<RegionMessage> pieces : bySender.values()) {
      RegionConstraints wire = join(pieces);
      List<CostFunction> functions =
          wire.getFunctionsList().stream().map(FunctionCodec::decode).toList();
      for (RegionConstraints.Entry entry : wire.getEntriesList()) {
        int[] scope = RepeatedFields.ints(entry.getScopeList());
        constraints.add(new Constraint("relayed", scope, functions.get(entry.getFunction())));
      }
    }
    bySender.clear();
    return constraints;
  }

  private static RegionConstraints join(List<RegionMessage> pieces) {
    pieces.sort(Comparator.comparingInt(RegionMessage::getRound));
    try {
      return RegionConstraints.parseFrom(
          ByteString.copyFrom(pieces.stream().map(RegionMessage::getPiece).toList()));
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalArgumentException(
          "agent " + pieces.get(0).getFrom() + " sent unreadable constraints", e);
    }
  }
}
