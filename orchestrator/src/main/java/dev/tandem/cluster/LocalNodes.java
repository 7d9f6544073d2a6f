package dev.tandem.cluster;

import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import dev.tandem.run.RunFailure;
import dev.tandem.transport.Credentials;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/** Node JVMs on this machine's loopback. They serve one run after another until closed. */
public final class LocalNodes implements AutoCloseable, NodeSource {
  /** Long, since a machine that runs many JVMs can be slow, and a dead one is noticed at once. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final long POLL_MILLIS = 50;
  private static final int JVMS_A_CORE = 2;
  private static final int MAX_CROWDING = 100;

  private final List<ChildJvm> children = new ArrayList<>();
  private final Map<String, ChildJvm> byAddress = new LinkedHashMap<>();

  private LocalNodes() {}

  /** Starts the JVMs and waits until each listens. Throws {@link RunFailure} if one does not. */
  public static LocalNodes start(int count) {
    requireRoomFor(count);
    return start(count, () -> false);
  }

  /** As {@link #start(int)}, with no check of memory; throws if cancelled. */
  public static LocalNodes start(int count, BooleanSupplier cancelled) {
    List<String> command = JvmCommand.forNodes(count, System.getenv());
    // All at once they would be no sooner, and their caches and compilers would compete.
    int atOnce = 2 * Runtime.getRuntime().availableProcessors();
    LocalNodes nodes = new LocalNodes();
    try {
      for (int ready = 0; ready < count; ready++) {
        while (nodes.children.size() < Math.min(count, ready + atOnce)) {
          nodes.children.add(new ChildJvm(command));
        }
        ChildJvm child = nodes.children.get(ready);
        nodes.byAddress.put(await(child.address(), cancelled), child);
      }
      return nodes;
    } catch (RuntimeException e) {
      nodes.close();
      throw e;
    }
  }

  /** The JVMs that process mode uses: one for each agent, unless fewer are asked for. */
  public static int countFor(Problem problem, OptionalInt asked) {
    int count = Math.min(Placement.owners(problem), asked.orElse(Integer.MAX_VALUE));
    requireRoomFor(count);
    return count;
  }

  private static void requireRoomFor(int count) {
    if (count < 1) {
      throw new InputException("the number of nodes must be at least 1, not " + count);
    }
    Memory.requireRoomFor(count, Memory.availableBytes());
  }

  private static String await(CompletableFuture<String> address, BooleanSupplier cancelled) {
    for (long waited = 0; waited < PATIENCE.toMillis(); waited += POLL_MILLIS) {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
      try {
        return address.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        // Time to look for a cancellation again.
      } catch (ExecutionException e) {
        throw e.getCause() instanceof RunFailure failure ? failure : new IllegalStateException(e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException();
      }
    }
    throw new RunFailure("a node's JVM did not start in " + PATIENCE.toSeconds() + " s");
  }

  public Cluster cluster() {
    Duration timeout = faultTimeout(wanted(), Runtime.getRuntime().availableProcessors());
    return Cluster.of(this, Credentials.PLAINTEXT).withWait(PATIENCE).withFaultTimeout(timeout);
  }

  /**
   * A JVM that shares its core with many is slow, not lost. One that dies is still seen at once.
   */
  static Duration faultTimeout(int jvms, int cores) {
    int crowding = Math.min(MAX_CROWDING, jvms / (JVMS_A_CORE * cores));
    return Cluster.DEFAULT_FAULT_TIMEOUT.multipliedBy(Math.max(1, crowding));
  }

  @Override
  public List<String> addresses() {
    return List.copyOf(byAddress.keySet());
  }

  @Override
  public int wanted() {
    return byAddress.size();
  }

  @Override
  public Optional<String> obituary(String address) {
    return Optional.ofNullable(byAddress.get(address)).flatMap(ChildJvm::obituary);
  }

  /** Ends the JVMs, and waits until they are gone. */
  @Override
  public void close() {
    children.stream().map(ChildJvm::kill).toList().forEach(CompletableFuture::join);
  }
}
