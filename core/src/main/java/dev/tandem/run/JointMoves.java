package dev.tandem.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Puts together the moves that agents commit in shares. */
final class JointMoves {
  private record Key(int component, int move) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Share(int[] agents, int[] values) {}

  private final Map<Key, List<Share>> open = new HashMap<>();

  /** Gives the whole move's agents and values to {@code whole}, if this is its last share. */
  void add(
      int component,
      int move,
      int shares,
      int[] agents,
      int[] values,
      BiConsumer<int[], int[]> whole) {
    Key key = new Key(component, move);
    List<Share> all = open.computeIfAbsent(key, unused -> new ArrayList<>());
    all.add(new Share(agents, values));
    if (all.size() >= shares) {
      open.remove(key);
      whole.accept(
          all.stream().flatMapToInt(share -> Arrays.stream(share.agents)).toArray(),
          all.stream().flatMapToInt(share -> Arrays.stream(share.values)).toArray());
    }
  }

  /** Forgets the moves that can no longer be completed. */
  void clear() {
    open.clear();
  }
}
