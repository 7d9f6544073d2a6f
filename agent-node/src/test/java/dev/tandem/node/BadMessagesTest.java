package dev.tandem.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.tandem.host.HostObserver;
import dev.tandem.oracle.Await;
import dev.tandem.proto.v1.Batch;
import dev.tandem.proto.v1.Command;
import dev.tandem.proto.v1.Envelope;
import dev.tandem.proto.v1.Event;
import dev.tandem.proto.v1.Function;
import dev.tandem.proto.v1.Lamdls2Message;
import dev.tandem.proto.v1.Report;
import dev.tandem.proto.v1.Seed;
import dev.tandem.proto.v1.Signal;
import dev.tandem.stream.Address;
import dev.tandem.transport.Credentials;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A caller that is let in, but sends what no orchestrator or node would. */
class BadMessagesTest {
  private static final String RUN = "bad-messages";
  private static final ByteString GARBAGE = ByteString.fromHex("0affffffff0f");

  private final NodeServer node =
      new NodeServer(new Address("127.0.0.1", 0), "", Credentials.PLAINTEXT, HostObserver.NONE);
  private ServerSocket silentPeer;

  @BeforeEach
  void listen() throws IOException {
    silentPeer = new ServerSocket(0, 50, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
  }

  @AfterEach
  void theNodeLivesOn() throws IOException {
    Seed.Builder both = seed().clearPeers();
    both.getAgentsBuilder(0).setValue(1).setNeighborNodes(0, 0);
    both.addAgents(both.getAgents(0).toBuilder().setId(1));
    try (node;
        RawCall session = start(both)) {
      Await.until(
          "the agents to reach the optimum", () -> Arrays.equals(values(session), new int[2]));
    } finally {
      silentPeer.close();
    }
  }

  /** What two agents that start from 1 hold after the reported moves. */
  private static int[] values(RawCall session) throws IOException {
    int[] values = {1, 1};
    for (ByteString reply : session.replies) {
      for (Report.Entry entry : Event.parseFrom(reply).getReport().getEntriesList()) {
        for (int i = 0; i < entry.getMove().getAgentsCount(); i++) {
          values[entry.getMove().getAgents(i)] = entry.getMove().getValues(i);
        }
      }
    }
    return values;
  }

  private RawCall start(Seed.Builder seed) {
    Command.Start.Builder now = Command.Start.newBuilder().setOriginNanos(System.nanoTime());
    return call(RawCall.SESSION)
        .send(RawCall.hello(RUN))
        .send(RawCall.seed(seed))
        .send(Command.newBuilder().setConnect(Signal.getDefaultInstance()).build())
        .send(Command.newBuilder().setStart(now).build());
  }

  private RawCall call(String method) {
    return new RawCall(node.address(), Credentials.PLAINTEXT.client(), method);
  }

  /** Agent 0 of two, whose neighbour is on node 1. */
  private Seed.Builder seed() {
    return Seed.newBuilder()
        .setAlgorithm("lamdls2")
        .setRoundLimit(Integer.MAX_VALUE)
        .setReportIntervalNanos(Duration.ofMillis(100).toNanos())
        .setScoring(Seed.Scoring.newBuilder().setHardWeight(100))
        .putPeers(1, "127.0.0.1:" + silentPeer.getLocalPort())
        .addFunctions(
            Function.newBuilder()
                .addAllSizes(List.of(2, 2))
                .setDense(Function.Dense.newBuilder().addAllCosts(List.of(1L, 2L, 3L, 4L))))
        .addConstraints(Seed.Constraint.newBuilder().addAllScope(List.of(0, 1)))
        .addAgents(
            Seed.Agent.newBuilder()
                .setSize(2)
                .addConstraints(0)
                .addNeighborNodes(1)
                .addNeighborDelays(-1));
  }

  private static Envelope.Builder envelope() {
    return Envelope.newBuilder().setFrom(1).setTo(0);
  }

  private static Batch batch(Envelope.Builder envelope) {
    return Batch.newBuilder().addEnvelopes(envelope).build();
  }

  private static List<Event.KindCase> events(RawCall session) throws IOException {
    List<Event.KindCase> kinds = new ArrayList<>();
    for (ByteString reply : session.replies) {
      kinds.add(Event.parseFrom(reply).getKindCase());
    }
    return kinds;
  }

  @Test
  void aSeedOutOfRangeIsRefused() throws IOException {
    List<Consumer<Seed.Builder>> flaws =
        List.of(
            seed -> seed.setAlgorithm("none"),
            seed -> seed.putParameters("none", "1"),
            seed -> seed.clearPeers(),
            seed -> seed.getScoringBuilder().setScale(-1),
            seed -> seed.getAgentsBuilder(0).setValue(2),
            seed -> seed.getAgentsBuilder(0).setSize(Integer.MAX_VALUE),
            seed -> seed.getAgentsBuilder(0).setConstraints(0, 7),
            seed -> seed.getAgentsBuilder(0).setNeighborDelays(0, 7),
            seed -> seed.getConstraintsBuilder(0).setFunction(-1),
            seed -> seed.getFunctionsBuilder(0).setSizes(1, Integer.MAX_VALUE),
            seed -> seed.addDelaysBuilder().getUniformBuilder().setLow(2).setHigh(1));
    for (Consumer<Seed.Builder> flaw : flaws) {
      Seed.Builder seed = seed();
      flaw.accept(seed);
      RawCall session = call(RawCall.SESSION).send(RawCall.hello(RUN)).send(RawCall.seed(seed));
      Await.until("an answer to the seed", () -> session.replies.size() > 1);
      assertThat(events(session))
          .as("flaw %d", flaws.indexOf(flaw))
          .containsExactly(Event.KindCase.WELCOME, Event.KindCase.FAILURE);
      session.ending();
    }
  }

  @Test
  void anEnvelopeOutOfRangeCostsItsLink() throws IOException {
    for (Envelope.Builder envelope :
        List.of(
            envelope().setTo(5),
            envelope().setTo(-1),
            envelope().setFrom(0),
            envelope().setSentAt(-1),
            envelope().setLead(Long.MAX_VALUE))) {
      assertAnswer(envelope, Event.KindCase.LINK_DOWN);
    }
  }

  @Test
  void aBadPayloadFailsItsOwnRun() throws IOException {
    assertAnswer(envelope().setPayload(GARBAGE), Event.KindCase.FAILURE);
    ByteString noSuchValue = Lamdls2Message.newBuilder().setValue(99).build().toByteString();
    assertAnswer(envelope().setPayload(noSuchValue), Event.KindCase.FAILURE);
  }

  /** Plays the orchestrator and node 1 of a run, in which it sends one envelope. */
  private void assertAnswer(Envelope.Builder envelope, Event.KindCase expected) throws IOException {
    RawCall session = start(seed());
    Await.until("a report", () -> session.hasEnded() || session.replies.size() > 2);
    assertThat(events(session)).endsWith(Event.KindCase.REPORT);
    try (RawCall link = call(RawCall.LINK).send(RawCall.greeting(RUN, 0))) {
      link.send(batch(envelope));
      Await.until(expected + " for " + envelope, () -> events(session).contains(expected));
      session.halfClose();
      session.ending();
    }
  }
}
