package dev.tandem.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.tandem.host.HostObserver;
import dev.tandem.oracle.Await;
import dev.tandem.proto.v1.Command;
import dev.tandem.stream.Address;
import dev.tandem.transport.Credentials;
import io.grpc.Status;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** What a caller can make a node hold, and for how long. */
class NodeBoundsTest {
  private static final Address ANY = new Address("127.0.0.1", 0);

  private static NodeServer node(int connections, Duration idle) {
    return new NodeServer(ANY, "", "", Credentials.PLAINTEXT, HostObserver.NONE, connections, idle);
  }

  private static Socket connect(NodeServer node) throws IOException {
    Socket socket = new Socket(node.address().host(), node.address().port());
    socket.setSoTimeout((int) Await.LIMIT.toMillis());
    return socket;
  }

  /** A node that takes a connection speaks first, with its HTTP/2 settings. */
  private static boolean isTaken(Socket socket) throws IOException {
    return socket.getInputStream().read() >= 0;
  }

  @Test
  void connectionsOverTheLimitAreClosedUntilOneEnds() throws IOException {
    try (NodeServer node = node(2, Duration.ofHours(1));
        Socket first = connect(node)) {
      try (Socket second = connect(node);
          Socket third = connect(node)) {
        assertThat(List.of(isTaken(first), isTaken(second), isTaken(third)))
            .containsExactly(true, true, false);
      }
      Await.until(
          "room for another",
          () -> {
            try (Socket next = connect(node)) {
              return isTaken(next);
            }
          });
    }
  }

  @Test
  void idleConnectionsAndCallsAreEnded() throws IOException {
    try (NodeServer node = node(10, Duration.ofSeconds(2));
        Socket mute = connect(node)) {
      RawCall reflection =
          new RawCall(node.address(), Credentials.PLAINTEXT.client(), RawCall.REFLECTION);
      RawCall watch =
          new RawCall(node.address(), Credentials.PLAINTEXT.client(), RawCall.HEALTH_WATCH);
      watch.send(ByteString.EMPTY).halfClose();
      // On a slow machine the limit can end the handshake instead.
      assertThat(List.of(reflection.ending().getCode(), watch.ending().getCode()))
          .isSubsetOf(Status.Code.DEADLINE_EXCEEDED, Status.Code.UNAVAILABLE);
      mute.getInputStream().readAllBytes();
      assertThat(isTaken(mute)).isFalse();
    }
  }

  @Test
  void probesSeeAStuckThreadAndADrain() throws InterruptedException {
    CompletableFuture<Void> entered = new CompletableFuture<>();
    CompletableFuture<Void> released = new CompletableFuture<>();
    HostObserver sticky =
        new HostObserver() {
          @Override
          public void log(String runId, String message) {
            entered.complete(null);
            released.join();
          }
        };
    try (NodeServer node = new NodeServer(ANY, "", Credentials.PLAINTEXT, sticky)) {
      try (RawCall call =
          new RawCall(node.address(), Credentials.PLAINTEXT.client(), RawCall.SESSION)) {
        call.send(RawCall.hello("some-run"));
        call.send(Command.newBuilder().setPing(Command.Ping.getDefaultInstance()).build());
        Await.until("the thread to stick", entered::isDone);
        Await.until("a stall", () -> node.stall().toMillis() > 100);
        released.complete(null);
        Await.until("its end", () -> node.stall().isZero());
      }
      assertThat(Probes.of(node).get("/readyz").get().status()).isEqualTo(200);
      node.drain();
      assertThat(Probes.of(node).get("/readyz").get().status()).isEqualTo(503);
    }
  }

  @Test
  void callersCanNeitherFloodNorForgeTheLog() {
    StringWriter text = new StringWriter();
    EventLog log = new EventLog(new PrintWriter(text, true), "n1:7000");
    for (int i = 0; i < 1000; i++) {
      log.log("", "one\ntwo" + "x".repeat(10_000));
    }
    log.log("abcd1234", "stopped");
    assertThat(text.toString().lines())
        .hasSize(32)
        .allMatch(line -> line.matches("\\S+Z node=n1:7000 run=\\S+ .{1,500}"))
        .last()
        .asString()
        .endsWith("run=abcd1234 stopped");
  }
}
