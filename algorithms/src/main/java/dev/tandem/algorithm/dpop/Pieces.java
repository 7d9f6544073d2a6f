package dev.tandem.algorithm.dpop;

import com.google.protobuf.UnsafeByteOperations;
import dev.tandem.proto.v1.DpopLetter.Piece;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Packs runs of scores into messages, with as few bytes to a cell as their spread allows. */
final class Pieces {
  private Pieces() {}

  /** The first {@code count} scores, as the cells of a slice from {@code first} on. */
  static Piece pack(long[] scores, int count, int first) {
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      least = Math.min(least, scores[i]);
      most = Math.max(most, scores[i]);
    }
    int width = (Long.SIZE - Long.numberOfLeadingZeros(most - least) + 7) / Byte.SIZE;
    // Each cell is written as a whole long, whose high bytes the next one overwrites.
    ByteBuffer bytes =
        ByteBuffer.allocate(count * width + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < count; i++) {
      bytes.putLong(i * width, scores[i] - least);
    }
    return Piece.newBuilder()
        .setFirst(first)
        .setCount(count)
        .setLeast(least)
        .setOffsets(UnsafeByteOperations.unsafeWrap(bytes.array(), 0, count * width))
        .build();
  }

  /** Writes a piece to its place in a slice. */
  static void unpack(Piece piece, long[] slice) {
    int count = piece.getCount();
    int first = piece.getFirst();
    long least = piece.getLeast();
    int width = piece.getOffsets().size() / count;
    long mask = width == Long.BYTES ? -1 : (1L << (width * Byte.SIZE)) - 1;
    ByteBuffer bytes =
        ByteBuffer.allocate(piece.getOffsets().size() + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    piece.getOffsets().copyTo(bytes);
    for (int i = 0; i < count; i++) {
      slice[first + i] = least + (bytes.getLong(i * width) & mask);
    }
  }
}
