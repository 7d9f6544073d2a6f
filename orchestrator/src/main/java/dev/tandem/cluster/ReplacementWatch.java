package dev.tandem.cluster;

import dev.tandem.loop.Loop;
import dev.tandem.proto.v1.Command;
import dev.tandem.proto.v1.Event;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Looks for further nodes while an epoch runs on fewer than the run wants. */
final class ReplacementWatch implements NodeConnection.Listener {
  private static final long LONGEST_INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** A node that cannot reach its peers is asked only now and then whether it has restarted. */
  private static final int LOOKS_TO_SKIP = 15;

  private static final int MOST_REST_INTERVALS = 64;

  private final Loop loop;
  private final Cluster cluster;
  private final Roster roster;
  private final Consumer<List<String>> onFound;
  private final Map<String, NodeConnection> connections = new LinkedHashMap<>();
  private final Map<String, Long> skippedUntil = new HashMap<>();
  private Command.Hello hello = Command.Hello.getDefaultInstance();
  private int missing;
  private Loop.Timer timer = Loop.Timer.NONE;
  private long looks;
  private int readyAtLastLook;

  /** Doubles, so that a node that keeps coming and going cannot keep the run from its end. */
  private int restIntervals = 1;

  /** It stops, and has the roster expect the nodes, before it says which it found. */
  ReplacementWatch(Loop loop, Cluster cluster, Roster roster, Consumer<List<String>> onFound) {
    this.loop = loop;
    this.cluster = cluster;
    this.roster = roster;
    this.onFound = onFound;
  }

  /**
   * Begins after a rest, if any nodes are missing.
   *
   * @param hello that of the running epoch, which a member refuses if it has a second address
   */
  void lookFor(int missing, Command.Hello hello) {
    this.missing = missing;
    this.hello = hello;
    if (missing > 0) {
      timer = loop.schedule(restIntervals * intervalNanos(), this::look);
    }
  }

  private long intervalNanos() {
    return Math.min(LONGEST_INTERVAL_NANOS, hello.getFaultTimeoutNanos());
  }

  private void look() {
    List<String> ready =
        connections.values().stream()
            .filter(node -> node.offset.isKnown())
            .map(node -> node.address)
            .toList();
    // Replacements tend to come together, and each new epoch costs time.
    if (ready.size() >= missing || (!ready.isEmpty() && ready.size() == readyAtLastLook)) {
      stop();
      restIntervals = Math.min(MOST_REST_INTERVALS, 2 * restIntervals);
      roster.expect(ready);
      onFound.accept(ready);
      return;
    }
    readyAtLastLook = ready.size();
    looks++;
    timer = loop.schedule(intervalNanos(), this::look);
    for (String address : cluster.source.addresses()) {
      if (!roster.isMember(address)
          && !connections.containsKey(address)
          && skippedUntil.getOrDefault(address, 0L) <= looks
          && cluster.source.obituary(address).isEmpty()) {
        Command.Hello greeting = hello.toBuilder().setAddress(address).build();
        connections.put(address, new NodeConnection(loop, cluster.dialer, greeting, this));
      }
    }
  }

  @Override
  public void ready(NodeConnection node) {
    if (roster.isCutOff(node)) {
      skip(node);
    }
  }

  /** It has refused the run. */
  @Override
  public void event(NodeConnection node, Event event) {
    skip(node);
  }

  private void skip(NodeConnection node) {
    node.close();
    connections.remove(node.address);
    skippedUntil.put(node.address, looks + LOOKS_TO_SKIP);
  }

  @Override
  public void lost(NodeConnection node, String cause) {
    connections.remove(node.address);
  }

  void stop() {
    timer.cancel();
    connections.values().forEach(NodeConnection::close);
    connections.clear();
    skippedUntil.clear();
    readyAtLastLook = 0;
  }
}
