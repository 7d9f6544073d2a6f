package dev.tandem.algorithm.auto;

/**
 * What a table gives for each of the agent's options, when its neighbours' are fixed.
 *
 * @param costs the costs that are below the ceiling; empty if all are zero
 * @param broken the options that violate the table, each shifted above its depth
 * @param depths by option, how badly; empty if none does
 * @param scores by option, what the violation adds to a total; empty if none does
 */
@SuppressWarnings("ArrayRecordComponent") // Compared by identity alone.
record Row(int[] costs, int[] broken, byte[] depths, long[] scores) {
  static final Row EMPTY = new Row(new int[0], new int[0], new byte[0], new long[0]);

  static final int DEPTH_BITS = 8;

  boolean isBrokenBy(int option) {
    return depths.length > 0 && depths[option] > 0;
  }
}
