package dev.tandem.shim;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** One node's knowledge of the messages in flight in the whole system. Use it on the loop. */
@API(status = INTERNAL)
public interface SystemLoad {
  /** Takes this node's share: what it has sent, less what it has received. */
  default void publish(long inFlightHere) {}

  /** Takes the other nodes' count, which was true at the given run time. */
  default void report(long inFlight, long asOf) {}

  /** The other nodes' count. */
  long elsewhere();

  /** The age of that count at a run time. */
  long age(long now);

  /** A load that is known from the orchestrator's reports. */
  static SystemLoad reported() {
    return new SystemLoad() {
      private long count;
      private long countedAt;

      @Override
      public void report(long inFlight, long asOf) {
        count = inFlight;
        countedAt = asOf;
      }

      @Override
      public long elsewhere() {
        return count;
      }

      @Override
      public long age(long now) {
        return Math.max(0, now - countedAt);
      }
    };
  }
}
