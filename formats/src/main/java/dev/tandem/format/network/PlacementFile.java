package dev.tandem.format.network;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.delay.Network;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.yaml.YamlNode;
import dev.tandem.placement.NodeName;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Variable;
import dev.tandem.stream.Address;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apiguardian.api.API;

/** Reads a placement file: each node or label, and the agents and groups that are pinned to it. */
@API(status = INTERNAL)
public final class PlacementFile {
  private static final int FORMAT = 1;

  private final NamedGroups agents;
  private final Map<String, Set<String>> groups = new HashMap<>();
  private final Map<String, NodeName> pins = new LinkedHashMap<>();

  private PlacementFile(Problem problem, Network network) {
    this.agents = new NamedGroups(problem);
    for (Variable variable : problem.variables()) {
      for (String group : network.groupsOf(variable.owner())) {
        groups.computeIfAbsent(group, unused -> new LinkedHashSet<>()).add(variable.owner());
      }
    }
  }

  /** Where each pinned agent must be. Every failure is an {@link InputException}. */
  public static Map<String, NodeName> read(Path file, Problem problem, Network network) {
    YamlNode root = YamlNode.read(file);
    PlacementFile reader = new PlacementFile(problem, network);
    for (YamlNode entry : root.entries()) {
      if (!entry.key().equals("format") || !entry.isScalar() || !entry.text().matches("[0-9]+")) {
        reader.add(entry);
      } else if (entry.integer() != FORMAT) {
        throw entry.error(
            "this version of Tandem reads placement files of format %d, not %d"
                .formatted(FORMAT, entry.integer()));
      }
    }
    if (reader.pins.isEmpty()) {
      throw root.error(
          "no agent is placed here. Write lines such as 'east: [a1, a2]' or '0: [a3..a9]'");
    }
    return reader.pins;
  }

  private void add(YamlNode entry) {
    NodeName node = nodeOf(entry);
    if (entry.isMap() || entry.items().isEmpty()) {
      throw entry.error(
          Spelling.quote(entry.key())
              + " should have a list of agents or groups, such as [a1, a2]");
    }
    String wanted =
        groups.isEmpty()
            ? "an agent"
            : "a group ("
                + Spelling.brief(String.join(", ", new TreeSet<>(groups.keySet())))
                + ") or an agent";
    for (YamlNode member : entry.items()) {
      Set<String> group = groups.get(member.text());
      if (group != null) {
        group.forEach(agent -> pin(agent, node, member));
      } else {
        agents.forEachAgent(member, wanted, agent -> pin(agent, node, member));
      }
    }
  }

  private static NodeName nodeOf(YamlNode entry) {
    String name = entry.key();
    try {
      if (name.matches("[0-9]{1,9}")) {
        return new NodeName.ByIndex(Integer.parseInt(name));
      }
      return name.contains(":")
          ? new NodeName.ByAddress(Address.parse(name).toString())
          : new NodeName.ByLabel(name);
    } catch (InputException e) {
      throw entry.error(
          Spelling.quote(name)
              + " names no node. Write an index from 0, a HOST:PORT, or a label of 'tandem node --label'");
    }
  }

  private void pin(String agent, NodeName node, YamlNode member) {
    NodeName earlier = pins.put(agent, node);
    if (earlier != null && !earlier.equals(node)) {
      throw member.error(
          "%s is already pinned to %s. An agent has one place"
              .formatted(Spelling.quote(agent), earlier));
    }
  }
}
