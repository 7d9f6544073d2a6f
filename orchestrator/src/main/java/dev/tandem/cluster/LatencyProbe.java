package dev.tandem.cluster;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.network.MeasuredNetwork;
import dev.tandem.loop.Loop;
import dev.tandem.loop.ThreadLoop;
import dev.tandem.problem.InputException;
import dev.tandem.proto.v1.Command;
import dev.tandem.proto.v1.Event;
import dev.tandem.proto.v1.Seed;
import dev.tandem.proto.v1.Signal;
import dev.tandem.run.RunFailure;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Measures the delay between every two running nodes. They are linked as for a run with no agents,
 * and then time echoes on those links: first to warm their JVMs, and then in earnest.
 */
@API(status = INTERNAL)
public final class LatencyProbe {
  private static final int MOST_SAMPLES = 2000;
  private static final int WARM_UP_ECHOES = 2000;
  private static final long MILLI = 1_000_000;

  /** Between two echoes on one link. */
  private static final long SPACING_NANOS = 10 * MILLI;

  private final int samples;
  private final CompletableFuture<MeasuredNetwork> outcome;
  private final Map<NodeConnection, Event.Probed> answers = new HashMap<>();
  private List<NodeConnection> nodes = List.of();
  private int awaited;
  private boolean warm;

  private LatencyProbe(int samples, CompletableFuture<MeasuredNetwork> outcome) {
    this.samples = samples;
    this.outcome = outcome;
  }

  /**
   * Takes so many samples of each direction. Throws {@link RunFailure} if a node or a link fails.
   */
  public static MeasuredNetwork measure(Cluster cluster, int samples) {
    if (samples < 1 || samples > MOST_SAMPLES) {
      throw new InputException("--samples must be from 1 to " + MOST_SAMPLES + ", not " + samples);
    }
    if (cluster.source.wanted() < 2) {
      throw new InputException("a probe measures between nodes, so it needs at least two");
    }
    CompletableFuture<MeasuredNetwork> outcome = new CompletableFuture<>();
    try (ThreadLoop loop = new ThreadLoop("tandem-probe")) {
      loop.onFailure(outcome::completeExceptionally);
      loop.execute(() -> begin(loop, cluster, samples, outcome));
      return outcome.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  static void begin(
      Loop loop, Cluster cluster, int samples, CompletableFuture<MeasuredNetwork> outcome) {
    LatencyProbe probe = new LatencyProbe(samples, outcome);
    Command.Hello hello = cluster.hello(UUID.randomUUID().toString(), 0);
    new NodeRendezvous(
            loop,
            cluster,
            hello,
            new Roster(cluster.source.wanted(), Map.of()),
            NodeRendezvous.Occasion.START,
            (nodes, losses) -> {
              probe.nodes = nodes;
              if (nodes.size() < cluster.source.wanted()) {
                probe.fail(String.join("; ", losses));
              } else {
                probe.link();
              }
            },
            outcome::completeExceptionally)
        .dial();
  }

  private void link() {
    awaited = nodes.size();
    for (int node = 0; node < nodes.size(); node++) {
      // A seed must name an algorithm, though it has no agents.
      Seed.Builder seed =
          Seed.newBuilder()
              .setAlgorithm("mgm")
              .setNode(node)
              .setScoring(Seed.Scoring.newBuilder().setHardWeight(1));
      for (int peer = 0; peer < nodes.size(); peer++) {
        seed.putPeers(peer, nodes.get(peer).addressForPeers());
      }
      Command.SeedChunk.Builder whole =
          Command.SeedChunk.newBuilder()
              .setData(Pairing.addTo(seed.removePeers(node), nodes).build().toByteString())
              .setLast(true);
      nodes.get(node).listen(new Answers());
      nodes.get(node).send(Command.newBuilder().setSeedChunk(whole));
    }
  }

  private final class Answers implements NodeConnection.Listener {
    @Override
    public void event(NodeConnection node, Event event) {
      switch (event.getKindCase()) {
        case CHUNK_RECEIVED ->
            afterAll(() -> tellAll(Command.newBuilder().setConnect(Signal.getDefaultInstance())));
        case CONNECTED ->
            afterAll(() -> probe(Math.max(10, WARM_UP_ECHOES / (nodes.size() - 1)), MILLI));
        case PROBED -> {
          answers.put(node, event.getProbed());
          afterAll(LatencyProbe.this::probed);
        }
        case LINK_DOWN ->
            fail(
                "node %s cannot reach node %s (%s). Nodes must reach each other; see 'tandem node --advertise'"
                    .formatted(
                        node.address,
                        nodes.get(event.getLinkDown().getPeer()).addressForPeers(),
                        event.getLinkDown().getCause()));
        case FAILURE -> fail("node " + node.address + ": " + event.getFailure());
        default -> fail("node " + node.address + " sent " + event.getKindCase());
      }
    }

    @Override
    public void lost(NodeConnection node, String cause) {
      fail("node " + node.address + " was lost: " + cause);
    }
  }

  private void afterAll(Runnable next) {
    if (--awaited == 0) {
      awaited = nodes.size();
      next.run();
    }
  }

  private void tellAll(Command.Builder command) {
    nodes.forEach(node -> node.send(command));
  }

  private void probe(int count, long intervalNanos) {
    tellAll(
        Command.newBuilder()
            .setProbe(
                Command.Probe.newBuilder().setSamples(count).setIntervalNanos(intervalNanos)));
  }

  private void probed() {
    if (!warm) {
      warm = true;
      probe(samples, Math.max(MILLI, SPACING_NANOS / (nodes.size() - 1)));
      return;
    }
    List<MeasuredNetwork.MeasuredLink> links = new ArrayList<>();
    for (NodeConnection node : nodes) {
      answers.getOrDefault(node, Event.Probed.getDefaultInstance()).getPeersList().stream()
          .sorted(Comparator.comparingInt(Event.Echoes::getPeer))
          .forEach(
              echoes ->
                  links.add(delays(node.address, nodes.get(echoes.getPeer()).address, echoes)));
    }
    release(new MeasuredNetwork(nodes.stream().map(node -> node.address).toList(), links));
  }

  /** Two nodes read one clock if the peer's time lies within every round trip. */
  private static MeasuredNetwork.MeasuredLink delays(String from, String to, Event.Echoes echoes) {
    boolean oneClock =
        IntStream.range(0, echoes.getOutwardNanosCount())
            .allMatch(
                i ->
                    echoes.getOutwardNanos(i) >= 0
                        && echoes.getOutwardNanos(i) <= echoes.getRoundTripNanos(i));
    List<Long> nanos =
        oneClock
            ? echoes.getOutwardNanosList()
            : echoes.getRoundTripNanosList().stream().map(trip -> trip / 2).toList();
    return new MeasuredNetwork.MeasuredLink(from, to, nanos, !oneClock);
  }

  /** A node ends its stream once it is free, so a run that follows at once is not refused. */
  private void release(MeasuredNetwork measured) {
    NodeConnection.Listener ending =
        new NodeConnection.Listener() {
          @Override
          public void event(NodeConnection node, Event event) {}

          @Override
          public void lost(NodeConnection node, String cause) {
            afterAll(() -> outcome.complete(measured));
          }
        };
    nodes.forEach(node -> node.listen(ending));
    tellAll(Command.newBuilder().setStop(Signal.getDefaultInstance()));
  }

  private void fail(String message) {
    nodes.forEach(NodeConnection::close);
    outcome.completeExceptionally(new RunFailure(message));
  }
}
