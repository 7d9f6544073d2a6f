package dev.tandem.algorithm.dpop;

/** An agent's best value for each cell of its table, in as few bytes as its domain allows. */
final class BestValues {
  /** The lowest byte of each value, then the next, and so on. */
  private final byte[][] planes;

  private int count;

  BestValues(int cells, int domainSize) {
    planes = new byte[bytesEach(domainSize)][cells];
  }

  static int bytesEach(int domainSize) {
    return (Integer.SIZE - Integer.numberOfLeadingZeros(domainSize - 1) + 7) / Byte.SIZE;
  }

  void append(int[] values, int length) {
    for (int plane = 0; plane < planes.length; plane++) {
      byte[] bytes = planes[plane];
      for (int i = 0; i < length; i++) {
        bytes[count + i] = (byte) (values[i] >> (plane * Byte.SIZE));
      }
    }
    count += length;
  }

  int get(int cell) {
    int value = 0;
    for (int plane = 0; plane < planes.length; plane++) {
      value |= Byte.toUnsignedInt(planes[plane][cell]) << (plane * Byte.SIZE);
    }
    return value;
  }
}
