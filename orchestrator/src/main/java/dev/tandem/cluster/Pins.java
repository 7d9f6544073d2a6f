package dev.tandem.cluster;

import dev.tandem.placement.NodeName;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Which nodes a run's pinned agents may be on. An agent never leaves its label. One that is pinned
 * to a single node stays there while that node answers. Then it goes to that node's label, or
 * anywhere if the node had none.
 */
final class Pins {
  private final Map<String, NodeName> byAgent;
  private final Set<NodeName> names;

  /** The address that each index stood for at the start, since a list of nodes can change. */
  private final Map<NodeName, String> addresses = new HashMap<>();

  /** The label that each single node had when it was last used. */
  private final Map<NodeName, String> labels = new HashMap<>();

  private final Set<NodeName> displaced = new HashSet<>();
  private boolean indicesAreFixed;

  Pins(Map<String, NodeName> byAgent) {
    this.byAgent = byAgent;
    this.names = new LinkedHashSet<>(byAgent.values());
  }

  boolean isEmpty() {
    return byAgent.isEmpty();
  }

  /** Takes the list that indices count in, until agents are first placed. */
  void count(List<String> listed) {
    if (!indicesAreFixed) {
      addresses.clear();
      for (NodeName name : names) {
        if (name instanceof NodeName.ByIndex place && place.index() < listed.size()) {
          addresses.put(name, listed.get(place.index()));
        }
      }
    }
  }

  private boolean isNamed(NodeName name, NodeConnection node) {
    if (name instanceof NodeName.ByLabel site) {
      return site.label().equals(node.label());
    }
    return name instanceof NodeName.ByAddress at
        ? at.address().equals(node.address) || at.address().equals(node.addressForPeers())
        : node.address.equals(addresses.get(name));
  }

  private List<NodeConnection> named(NodeName name, List<NodeConnection> nodes) {
    return nodes.stream().filter(node -> isNamed(name, node)).toList();
  }

  private List<NodeConnection> allowed(NodeName name, List<NodeConnection> nodes) {
    List<NodeConnection> named = named(name, nodes);
    if (!named.isEmpty() || name instanceof NodeName.ByLabel) {
      return named;
    }
    String label = labels.getOrDefault(name, "");
    return nodes.stream().filter(node -> label.isEmpty() || node.label().equals(label)).toList();
  }

  /** The fewest of these nodes that give every pin a place, with the earlier ones preferred. */
  Set<NodeConnection> needed(List<NodeConnection> nodes) {
    Set<NodeConnection> needed = new LinkedHashSet<>();
    List<List<NodeConnection>> choices =
        names.stream()
            .map(name -> allowed(name, nodes))
            .sorted(Comparator.comparingInt(List::size))
            .toList();
    for (List<NodeConnection> choice : choices) {
      if (!choice.isEmpty() && choice.stream().noneMatch(needed::contains)) {
        needed.add(choice.get(0));
      }
    }
    return needed;
  }

  /**
   * Why these nodes will not do, if they will not.
   *
   * @param exactly whether no other node may stand in for a named one
   */
  Optional<String> unmetBy(List<NodeConnection> nodes, boolean exactly) {
    for (NodeName name : names) {
      if ((exactly ? named(name, nodes) : allowed(name, nodes)).isEmpty()) {
        String label = labels.getOrDefault(name, "");
        NodeName wanted = label.isEmpty() ? name : new NodeName.ByLabel(label);
        return Optional.of(
            "the placement needs %s, %s".formatted(wanted, whatThereIs(wanted, nodes)));
      }
    }
    return Optional.empty();
  }

  private static String whatThereIs(NodeName wanted, List<NodeConnection> nodes) {
    if (!(wanted instanceof NodeName.ByLabel)) {
      return "which is not among the " + nodes.size() + " that answered";
    }
    List<String> seen =
        nodes.stream()
            .map(NodeConnection::label)
            .filter(label -> !label.isEmpty())
            .distinct()
            .sorted()
            .limit(10)
            .toList();
    return seen.isEmpty()
        ? "but no node that answered has one; see 'tandem node --label'"
        : "but the nodes that answered have only " + String.join(", ", seen);
  }

  /** For each pinned agent, the numbers of the nodes that it may be on in an epoch on these. */
  Map<String, List<Integer>> on(List<NodeConnection> nodes) {
    indicesAreFixed = true;
    Map<NodeName, List<Integer>> numbers = new HashMap<>();
    for (NodeName name : names) {
      numbers.put(name, allowed(name, nodes).stream().map(nodes::indexOf).toList());
    }
    noteLabels(nodes);
    Map<String, List<Integer>> choices = new HashMap<>();
    byAgent.forEach((agent, name) -> choices.put(agent, Objects.requireNonNull(numbers.get(name))));
    return choices;
  }

  /** Remembers the labels of the named nodes among these, for when they are gone. */
  void noteLabels(List<NodeConnection> nodes) {
    names.forEach(name -> named(name, nodes).forEach(node -> labels.put(name, node.label())));
  }

  /** The named nodes that are not among these, and were not missing the last time. */
  List<NodeName> newlyMissingFrom(List<NodeConnection> nodes) {
    List<NodeName> missing = names.stream().filter(name -> named(name, nodes).isEmpty()).toList();
    List<NodeName> fresh = missing.stream().filter(name -> !displaced.contains(name)).toList();
    displaced.clear();
    displaced.addAll(missing);
    return fresh;
  }
}
