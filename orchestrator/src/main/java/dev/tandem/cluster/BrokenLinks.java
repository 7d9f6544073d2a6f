package dev.tandem.cluster;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Links that failed while both their nodes still answer. Leaving out a few nodes mends them all.
 */
final class BrokenLinks {
  private final Set<Set<Integer>> links = new LinkedHashSet<>();

  void add(int node, int peer) {
    links.add(Set.of(node, peer));
  }

  boolean isEmpty() {
    return links.isEmpty();
  }

  Stream<Integer> ends() {
    return links.stream().flatMap(Set::stream);
  }

  /** Takes the node with the most broken links, the last on a tie, until none is left. */
  List<Integer> nodesToLeaveOut() {
    List<Integer> chosen = new ArrayList<>();
    List<Set<Integer>> left = new ArrayList<>(links);
    while (!left.isEmpty()) {
      TreeMap<Integer, Integer> counts = new TreeMap<>();
      left.forEach(link -> link.forEach(node -> counts.merge(node, 1, Integer::sum)));
      int worst =
          counts.descendingMap().entrySet().stream()
              .max(Map.Entry.comparingByValue())
              .orElseThrow()
              .getKey();
      chosen.add(worst);
      left.removeIf(link -> link.contains(worst));
    }
    return chosen;
  }
}
