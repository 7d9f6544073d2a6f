package dev.tandem.cluster;

import dev.tandem.local.AllPairs;
import dev.tandem.placement.Placement;
import dev.tandem.problem.InputException;
import dev.tandem.run.Cut;
import dev.tandem.run.RunPlan;
import java.util.List;

/** Whether each node can hold the links of the agents that are placed on it. */
final class NodeRoom {
  private NodeRoom() {}

  /** Throws {@link InputException} only if one certainly cannot. */
  static void require(RunPlan plan, Cut cut, Placement placement, List<NodeConnection> nodes) {
    long[] bytes = new long[placement.nodes()];
    cut.locals()
        .forEach(local -> bytes[placement.nodeOf(local.id())] += AllPairs.leastBytes(local));
    for (int index = 0; index < bytes.length; index++) {
      NodeConnection node = nodes.get(index);
      if (node.heapBytes() > 0 && bytes[index] > node.heapBytes()) {
        String trouble =
            "cannot fit in the %d MB of node %s".formatted(node.heapBytes() >> 20, node.address);
        throw new InputException(
            new AllPairs(plan.problem()).refusal(plan.algorithm().name(), trouble)
                + ", or more nodes, or larger heaps");
      }
    }
  }
}
