package dev.tandem.toolkit.region;

import dev.tandem.algorithm.Context;
import dev.tandem.local.LocalProblem;
import dev.tandem.problem.Constraint;
import dev.tandem.proto.v1.RegionMessage;
import dev.tandem.proto.v1.RegionMessage.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Learns who is within t hops, and the first hop of a shortest path to each. In wave w, agents tell
 * their neighbours who is w hops away. Distance is symmetric, so the agents of this one's region
 * are also the mediators of the regions that it is in.
 */
final class RoutingTable {
  private final LocalProblem local;
  private final Context<RegionMessage> context;
  private final List<List<RegionMessage>> waves = new ArrayList<>();

  /** The slot towards each agent that is two or more hops away. */
  private final Map<Integer, Integer> firstHops = new HashMap<>();

  private int wavesDone;
  private int[] region = {};

  RoutingTable(LocalProblem local, int t, Context<RegionMessage> context) {
    this.local = local;
    this.context = context;
    for (int wave = 0; wave < t; wave++) {
      waves.add(new ArrayList<>());
    }
  }

  void start() {
    announce(neighbors().boxed().toList());
  }

  private IntStream neighbors() {
    return IntStream.range(0, local.degree()).map(local::neighbor);
  }

  private void announce(List<Integer> layer) {
    context.broadcast(
        RegionMessage.newBuilder()
            .setKind(Kind.LAYER)
            .setFrom(local.id())
            .setRound(wavesDone + 1)
            .addAllAgents(layer)
            .build());
  }

  void hear(RegionMessage layer) {
    waves.get(layer.getRound() - 1).add(layer);
    while (!isComplete() && waves.get(wavesDone).size() == local.degree()) {
      List<RegionMessage> wave = waves.get(wavesDone++);
      if (wavesDone < waves.size()) {
        announce(discover(wave));
      } else {
        IntStream farther = firstHops.keySet().stream().mapToInt(Integer::intValue);
        IntStream near = IntStream.concat(IntStream.of(local.id()), neighbors());
        region = IntStream.concat(near, farther).sorted().toArray();
      }
    }
  }

  private List<Integer> discover(List<RegionMessage> wave) {
    // Routes must not depend on the order of arrival.
    wave.sort(Comparator.comparingInt(RegionMessage::getFrom));
    List<Integer> found = new ArrayList<>();
    for (int slot = 0; slot < wave.size(); slot++) {
      for (int agent : wave.get(slot).getAgentsList()) {
        boolean near = agent == local.id() || local.slotOf(agent) >= 0;
        if (!near && firstHops.putIfAbsent(agent, slot) == null) {
          found.add(agent);
        }
      }
    }
    return found;
  }

  boolean isComplete() {
    return region.length > 0;
  }

  /** The agents within t hops, this one among them, in order. Empty until complete. */
  int[] region() {
    return region;
  }

  /** A relay d hops from a sender whose table is complete already knows the next t - d hops. */
  int slotTowards(int agent) {
    int slot = local.slotOf(agent);
    return slot >= 0 ? slot : Objects.requireNonNull(firstHops.get(agent), "no route");
  }

  /**
   * For each agent of the region, the constraints that this one must send it. A mediator needs
   * those with two or more variables in its region, and the lowest of these sends each. Call once.
   */
  List<List<Constraint>> constraintsOwed() {
    BitSet[] sharedWith = new BitSet[local.degree()];
    Arrays.setAll(sharedWith, unused -> new BitSet());
    for (List<RegionMessage> wave : waves) {
      for (RegionMessage layer : wave) {
        BitSet shared = sharedWith[local.slotOf(layer.getFrom())];
        for (int i = 0; i < layer.getAgentsCount(); i++) {
          int place = Arrays.binarySearch(region, layer.getAgents(i));
          if (place >= 0) {
            shared.set(place);
          }
        }
      }
      wave.clear();
    }
    List<List<Constraint>> owed = new ArrayList<>();
    Arrays.stream(region).forEach(unused -> owed.add(new ArrayList<>()));
    for (Constraint constraint : local.constraints()) {
      BitSet needing = new BitSet();
      BitSet served = new BitSet();
      for (int i = 0; i < constraint.arity(); i++) {
        int agent = constraint.variable(i);
        served.set(Arrays.binarySearch(region, agent));
        if (agent != local.id()) {
          (agent < local.id() ? served : needing).or(sharedWith[local.slotOf(agent)]);
        }
      }
      needing.andNot(served);
      needing.stream().forEach(place -> owed.get(place).add(constraint));
    }
    return owed;
  }
}
