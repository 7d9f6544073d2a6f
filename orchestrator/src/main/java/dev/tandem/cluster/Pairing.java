package dev.tandem.cluster;

import dev.tandem.proto.v1.Seed;
import java.util.List;
import java.util.SplittableRandom;

/** Decides which node of each pair dials the other, and how long that may take. */
final class Pairing {
  /** A node answers its callers in turn, and is given a fault timeout for so many. */
  private static final int NODES_PER_TIMEOUT = 64;

  private Pairing() {}

  /** Adds that to a seed that has its node's number and its peers. */
  static Seed.Builder addTo(Seed.Builder seed, List<NodeConnection> nodes) {
    NodeConnection own = nodes.get(seed.getNode());
    for (int peer : List.copyOf(seed.getPeersMap().keySet())) {
      NodeConnection other = nodes.get(peer);
      // Two that advertise one address are a mistake, which shows when both dial it.
      if (own.exchanges()
          && other.exchanges()
          && !own.addressForPeers().equals(other.addressForPeers())) {
        seed.putExchanges(peer, calls(own.addressForPeers(), other.addressForPeers()));
      }
    }
    return seed.setExtraDialTimeouts(nodes.size() / NODES_PER_TIMEOUT);
  }

  /**
   * It depends on the addresses alone, so a later run finds the connection. Each calls about half.
   */
  static boolean calls(String own, String other) {
    if (own.compareTo(other) > 0) {
      return !calls(other, own);
    }
    return new SplittableRandom((own + " " + other).hashCode()).nextBoolean();
  }
}
