package dev.tandem.algorithm;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.apiguardian.api.API;

/**
 * Memory for agents' large tables. Whoever starts a run hands its agents a {@link Budget}, and
 * closes that when the run ends. It carries nothing about the problem. Safe from any thread.
 */
@API(status = INTERNAL)
public final class MemoryPool {
  /** Half of the heap. Runs that know nothing of each other share a heap, so they share this. */
  public static final MemoryPool HEAP = new MemoryPool(Runtime.getRuntime().maxMemory() / 2);

  /** A component that needs less than this takes no more than its agents do anyway. */
  private static final long TRIFLE_BYTES = 16 << 10;

  private record Key(Object run, long name) {}

  private final Map<Key, Claim> claims = new HashMap<>();
  private long freeBytes;

  public MemoryPool(long capacityBytes) {
    this.freeBytes = capacityBytes;
  }

  /** Budgets for equal runs, such as those of a run's nodes in one JVM, share their claims. */
  public Budget open(Object run) {
    return new Budget(run);
  }

  /** One run's access to the pool. */
  public final class Budget implements AutoCloseable {
    private final Object run;
    private boolean closed;

    private Budget(Object run) {
      this.run = run;
    }

    /** Adds an agent's bytes to the claim of that name, which never grows past its peak. */
    public Claim claim(long name, long bytes, long peakBytes) {
      Claim fresh = new Claim(new Key(run, name));
      synchronized (MemoryPool.this) {
        // A handler may outlast its run for a moment, and nobody would release what it claimed.
        if (closed || peakBytes <= TRIFLE_BYTES) {
          return fresh;
        }
        Claim claim = claims.computeIfAbsent(fresh.key, key -> fresh);
        claim.holders++;
        claim.grow(Math.min(bytes, peakBytes - claim.bytes));
        return claim;
      }
    }

    /** Ends the run's claims, since agents are not told when their run is stopped. */
    @Override
    public void close() {
      synchronized (MemoryPool.this) {
        closed = true;
        claims.values().stream()
            .filter(claim -> claim.key.run().equals(run))
            .toList()
            .forEach(Claim::end);
      }
    }
  }

  /** What one component's agents in this JVM have set aside. */
  public final class Claim {
    private final Key key;
    private long bytes;
    private int holders;
    private OptionalLong roomIfRefused = OptionalLong.empty();

    private Claim(Key key) {
      this.key = key;
    }

    private void grow(long more) {
      if (roomIfRefused.isPresent()) {
        return;
      }
      if (more <= freeBytes) {
        freeBytes -= more;
        bytes += more;
      } else {
        freeBytes += bytes;
        bytes = 0;
        roomIfRefused = OptionalLong.of(freeBytes);
      }
    }

    private void end() {
      if (claims.remove(key, this)) {
        freeBytes += bytes;
      }
    }

    /** If the claim was refused, the bytes that were free for it. */
    public OptionalLong roomIfRefused() {
      synchronized (MemoryPool.this) {
        return roomIfRefused;
      }
    }

    /** Each holder calls this once. */
    public void release() {
      synchronized (MemoryPool.this) {
        if (--holders == 0) {
          end();
        }
      }
    }
  }
}
