package dev.tandem.algorithm.dalo;

import dev.tandem.proto.v1.RegionMessage.Bid;
import dev.tandem.toolkit.region.RegionAgent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The locks on one agent's value. Any number of groups may hold it still, or one may change it.
 * Requests are pooled for a window, so that the largest gain among them is served first.
 */
final class Locks {
  /**
   * A lock for a member of a bid's group: to move, if the member is this agent, or else to hold.
   */
  record Lock(Bid bid, int member) {}

  private final int id;
  private final int windowTicks;
  private final List<Lock> pool = new ArrayList<>();
  private final Set<Lock> granted = new HashSet<>();
  private @Nullable Bid moving;
  private int poolAge;

  Locks(int id, int windowTicks) {
    this.id = id;
    this.windowTicks = windowTicks;
  }

  /** Whether another group has a lock here, or is asking for one with a better bid. */
  boolean standInTheWayOf(Bid bid) {
    return granted.stream().anyMatch(lock -> !lock.bid().equals(bid))
        || pool.stream().anyMatch(lock -> RegionAgent.ORDER.compare(lock.bid(), bid) < 0);
  }

  void request(Lock lock) {
    pool.add(lock);
  }

  /** Answers every request in the pool, once the first has waited a window. */
  void tick(BiConsumer<Lock, Boolean> answer) {
    if (pool.isEmpty() || ++poolAge <= windowTicks) {
      return;
    }
    pool.sort(Comparator.comparing(Lock::bid, RegionAgent.ORDER));
    for (Lock lock : pool) {
      answer.accept(lock, tryToGrant(lock));
    }
    pool.clear();
    poolAge = 0;
  }

  private boolean tryToGrant(Lock lock) {
    if (moving != null && !moving.equals(lock.bid())) {
      return false;
    }
    if (lock.member() == id) {
      if (!granted.stream().allMatch(other -> other.bid().equals(lock.bid()))) {
        return false;
      }
      moving = lock.bid();
    }
    granted.add(lock);
    return true;
  }

  void release(Lock lock) {
    if (granted.remove(lock) && lock.member() == id) {
      moving = null;
    }
  }
}
