package dev.tandem.algorithm.dpop;

import dev.tandem.problem.InputException;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * The half of a JVM's heap that tables may take. Agents cannot know who shares their JVM, so each
 * sets its part aside here before any table is made. It carries nothing about the problem.
 */
final class TableMemory {
  static final TableMemory HEAP = new TableMemory(Runtime.getRuntime().maxMemory() / 2);

  /** A component that needs less than this takes no more than its agents do anyway. */
  private static final long TRIFLE = 16 << 10;

  private static int claimsNamed;

  private final long capacity;

  /** A run that is stopped tells its agents nothing, so a claim also ends when they are gone. */
  private final Map<Long, WeakReference<Claim>> claims = new HashMap<>();

  /** At least the sum of the claims. */
  private long claimed;

  /** What one component's agents in this JVM have set aside. */
  final class Claim {
    private final long name;
    private final long peakBytes;
    private long bytes;
    private int holders;
    private OptionalLong shortfall = OptionalLong.empty();

    private Claim(long name, long peakBytes) {
      this.name = name;
      this.peakBytes = peakBytes;
    }

    private long size() {
      return shortfall.isPresent() ? 0 : Math.min(bytes, peakBytes);
    }

    /** If the claim was refused, the bytes that were free for it. */
    OptionalLong roomIfRefused() {
      synchronized (TableMemory.this) {
        return shortfall;
      }
    }

    /** Each holder calls this once. */
    void release() {
      synchronized (TableMemory.this) {
        if (--holders == 0 && claims.remove(name) != null) {
          claimed -= size();
        }
      }
    }
  }

  TableMemory(long capacity) {
    this.capacity = capacity;
  }

  /** A name that no other claim has, in this run or in another that shares a JVM with it. */
  static synchronized long newClaim(int leader) {
    return (long) ++claimsNamed << Integer.SIZE | leader;
  }

  /** Adds an agent's bytes to its component's claim, which never grows past {@code peakBytes}. */
  synchronized Claim claim(long name, long bytes, long peakBytes) {
    WeakReference<Claim> known = claims.get(name);
    Claim claim = known == null ? null : known.get();
    if (claim == null) {
      claim = new Claim(name, peakBytes);
      if (peakBytes <= TRIFLE) {
        return claim;
      }
      claims.put(name, new WeakReference<>(claim));
    }
    claimed -= claim.size();
    claim.holders++;
    claim.bytes = Footprint.plus(claim.bytes, bytes);
    claimed += claim.size();
    if (claim.shortfall.isEmpty() && claimed > capacity) {
      if (claimed > claim.size()) {
        forgetStoppedRuns();
      }
      if (claimed > capacity) {
        claimed -= claim.size();
        claim.shortfall = OptionalLong.of(capacity - claimed);
      }
    }
    return claim;
  }

  private void forgetStoppedRuns() {
    System.gc();
    claims.values().removeIf(claim -> claim.refersTo(null));
    claimed =
        claims.values().stream()
            .map(WeakReference::get)
            .filter(Objects::nonNull)
            .mapToLong(Claim::size)
            .sum();
  }

  /** Makes a table. The rest of the program may have taken more than its half of the heap. */
  static <T> T allocate(long bytes, Supplier<T> table) {
    try {
      return table.get();
    } catch (OutOfMemoryError e) {
      throw new InputException(Refusals.heapIsFull(bytes), e);
    }
  }
}
