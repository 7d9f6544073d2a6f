package dev.tandem.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Solver;
import dev.tandem.api.Trials;
import dev.tandem.host.HostObserver;
import dev.tandem.node.NodeServer;
import dev.tandem.oracle.Await;
import dev.tandem.proto.v1.Event;
import dev.tandem.run.Result;
import dev.tandem.stream.Address;
import dev.tandem.stream.Inlet;
import dev.tandem.transport.Credentials;
import dev.tandem.transport.GrpcDialer;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Real nodes that reach each other only through relays, which count their connections. */
class KeptConnectionsTest {
  private static final int NODES = 4;
  private static final int PAIRS = 6;

  private final List<Relay> relays = new ArrayList<>();
  private final List<NodeServer> nodes = new ArrayList<>();

  @BeforeEach
  void start() throws IOException {
    for (int node = 0; node < NODES; node++) {
      relays.add(new Relay());
      nodes.add(
          new NodeServer(
              new Address("127.0.0.1", 0),
              relays.get(node).address(),
              Credentials.PLAINTEXT,
              HostObserver.NONE));
      relays.get(node).passTo(nodes.get(node).address());
    }
  }

  @AfterEach
  void stop() throws IOException {
    nodes.forEach(NodeServer::close);
    for (Relay relay : relays) {
      relay.close();
    }
  }

  private int connections() {
    return relays.stream().mapToInt(relay -> relay.connections.get()).sum();
  }

  /** The orchestrator hears each welcome as {@code edit} leaves it. */
  private Result solve(UnaryOperator<Event.Welcome.Builder> edit) {
    GrpcDialer grpc = new GrpcDialer(Credentials.PLAINTEXT);
    SessionDialer dialer =
        (address, inlet) ->
            grpc.openSession(
                address,
                new Inlet<>() {
                  @Override
                  public void onMessage(Event event, Runnable consumed) {
                    inlet.onMessage(
                        event.hasWelcome()
                            ? event.toBuilder()
                                .setWelcome(edit.apply(event.getWelcome().toBuilder()))
                                .build()
                            : event,
                        consumed);
                  }

                  @Override
                  public void onClose(String cause) {
                    inlet.onClose(cause);
                  }
                });
    NodeSource source =
        NodeSource.of(nodes.stream().map(node -> node.address().toString()).toList());
    return Solver.of(Trials.problem(40, 1))
        .on(new Cluster(source, dialer, Await.LIMIT, Await.LIMIT))
        .delay("uniform:1ms")
        .warmUp(Duration.ZERO)
        .seed(1)
        .solve();
  }

  private Result solve() {
    return solve(UnaryOperator.identity());
  }

  @Test
  void aPairHasOneConnectionUntilItBreaks() throws IOException {
    Trials.assertUnharmed(solve());
    Trials.assertUnharmed(solve());
    assertThat(connections()).isEqualTo(PAIRS);

    for (Relay relay : relays) {
      relay.hangUp();
    }
    Trials.assertUnharmed(solve());
    assertThat(connections()).isEqualTo(2 * PAIRS);
  }

  @Test
  void aDialThatFailsIsTriedAgain() {
    relays.forEach(relay -> relay.toRefuse.set(3));
    Trials.assertUnharmed(solve());
    assertThat(connections()).isGreaterThanOrEqualTo(PAIRS + 3);
  }

  @Test
  void aNodeThatKnowsNoExchangeGetsALinkEachWay() {
    String old = relays.get(0).address();
    Trials.assertUnharmed(
        solve(welcome -> welcome.setExchanges(!welcome.getAdvertisedAddress().equals(old))));
    assertThat(connections()).isEqualTo(PAIRS + NODES - 1);
  }

  @Test
  void eachNodeCallsAboutHalfOfItsPeers() {
    List<String> pods = IntStream.range(0, 250).mapToObj(pod -> "10.1.2." + pod + ":7000").toList();
    for (String own : pods) {
      List<String> others = pods.stream().filter(other -> !other.equals(own)).toList();
      assertThat(others).allMatch(other -> Pairing.calls(own, other) != Pairing.calls(other, own));
      assertThat(others.stream().filter(other -> Pairing.calls(own, other)).count())
          .isBetween(85L, 165L);
    }
  }
}
