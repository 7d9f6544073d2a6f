package dev.tandem.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.tandem.api.Solver;
import dev.tandem.api.Trials;
import dev.tandem.host.HostObserver;
import dev.tandem.node.NodeServer;
import dev.tandem.node.RawCall;
import dev.tandem.proto.v1.Batch;
import dev.tandem.proto.v1.Command;
import dev.tandem.proto.v1.Envelope;
import dev.tandem.proto.v1.Signal;
import dev.tandem.run.Cut;
import dev.tandem.stream.Address;
import dev.tandem.transport.Credentials;
import dev.tandem.transport.GrpcServices;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A run goes on while other callers send its nodes what no orchestrator or node would. */
class OtherCallersTest {
  private static final ByteString GARBAGE = ByteString.fromHex("0affffffff0f");

  private final NodeServer node = newNode();
  private final NodeServer other = newNode();

  private static NodeServer newNode() {
    return new NodeServer(
        new Address("127.0.0.1", 0), "", Credentials.PLAINTEXT, HostObserver.NONE);
  }

  @AfterEach
  void theNodesLiveOn() {
    try (node;
        other) {
      Trials.assertUnharmed(solver().solve());
    }
  }

  private Solver solver() {
    return Solver.of(Trials.problem(16, 2))
        .cluster(List.of(node.address().toString(), other.address().toString()))
        .faultTimeout(Duration.ofHours(1))
        .seed(2);
  }

  private RawCall call(String method) {
    return new RawCall(node.address(), Credentials.PLAINTEXT.client(), method);
  }

  @Test
  void aRunIsUnharmedByOtherCallers() {
    AtomicBoolean disturbed = new AtomicBoolean();
    // While this observer holds the orchestrator up, the run cannot end.
    RunObserver disturber =
        new RunObserver() {
          @Override
          public void progressed(Cut cut, ResumePoint point, int nodes, long inFlight) {
            if (!disturbed.getAndSet(true)) {
              disturb(point.runId());
            }
          }
        };
    Trials.assertUnharmed(solver().delay("constant:5ms").observe(disturber).solve());
    assertThat(disturbed).isTrue();
  }

  private void disturb(String runId) {
    // Both are well formed, and would get an answer of their own if they were read.
    String huge = "x".repeat(GrpcServices.MAX_MESSAGE_BYTES);
    RawCall hugeHello = call(RawCall.SESSION).send(RawCall.hello(huge));
    assertThat(hugeHello.ending().isOk()).isFalse();
    assertThat(hugeHello.replies).isEmpty();
    assertThat(call(RawCall.LINK).send(RawCall.greeting(huge, 0)).ending().toString())
        .doesNotContain("not part of");
    call(RawCall.SESSION).send(RawCall.hello("another-run")).send(GARBAGE).ending();
    for (String method : List.of(RawCall.SESSION, RawCall.LINK)) {
      RawCall malformed = call(method).send(GARBAGE);
      assertThat(malformed.ending().isOk()).isFalse();
      assertThat(malformed.replies).isEmpty();
    }
    assertThat(call(RawCall.SESSION).send(RawCall.hello("another-run")).ending().getDescription())
        .contains("busy with another run")
        .doesNotContain(runId);
    Command stop = Command.newBuilder().setStop(Signal.getDefaultInstance()).build();
    assertThat(call(RawCall.SESSION).send(stop).ending().getDescription()).contains("one hello");
    Batch forged =
        Batch.newBuilder().addEnvelopes(Envelope.newBuilder().setFrom(1).setTo(0)).build();
    // Another run, another epoch, a link that the run has already, and no greeting at all.
    for (Batch first :
        List.of(
            RawCall.greeting("another-run", 0),
            RawCall.greeting(runId, 1),
            RawCall.greeting(runId, 0),
            forged)) {
      RawCall link = call(RawCall.LINK).send(first).send(forged);
      assertThat(link.ending().getDescription()).contains("not part of this node's current run");
      assertThat(link.replies).isEmpty();
    }
  }
}
