package dev.tandem.store;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Counts a stored run's nodes by all that could change its times, and not by where they were. */
final class NodeKinds {
  private final Map<String, Integer> counts = new TreeMap<>();

  void add(Map<String, String> node) {
    // 0.1.0 did not say what its nodes were.
    if (node.containsKey("processor")) {
      String kind =
          "%s%s, %s %s, %s"
              .formatted(
                  node.containsKey("label") ? node.get("label") + ": " : "",
                  node.get("processor"),
                  node.get("cores"),
                  "1".equals(node.get("cores")) ? "core" : "cores",
                  node.get("java"));
      counts.merge(kind, 1, Integer::sum);
    }
  }

  /** Such as {@code 2 of [east: Xeon, 4 cores, OpenJDK 17] + 1 of [west: ...]}. */
  @Override
  public String toString() {
    return counts.entrySet().stream()
        .map(kind -> kind.getValue() + " of [" + kind.getKey() + "]")
        .collect(Collectors.joining(" + "));
  }
}
