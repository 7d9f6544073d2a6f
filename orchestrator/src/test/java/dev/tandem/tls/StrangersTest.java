package dev.tandem.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.google.protobuf.ByteString;
import dev.tandem.api.Solver;
import dev.tandem.api.Trials;
import dev.tandem.cluster.Cluster;
import dev.tandem.cluster.NodeSource;
import dev.tandem.host.HostObserver;
import dev.tandem.node.NodeServer;
import dev.tandem.node.RawCall;
import dev.tandem.oracle.Await;
import dev.tandem.proto.v1.Seed;
import dev.tandem.run.Result;
import dev.tandem.stream.Address;
import dev.tandem.transport.Credentials;
import io.grpc.ChannelCredentials;
import io.grpc.Status;
import io.grpc.TlsChannelCredentials;
import io.grpc.netty.shaded.io.netty.channel.embedded.EmbeddedChannel;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.util.AdvancedTlsX509KeyManager;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who gets into a node that has mutual TLS, and what those who do not are told. */
class StrangersTest {
  private static final Address ANY = new Address("127.0.0.1", 0);
  private static final ByteString LIST_SERVICES =
      ServerReflectionRequest.newBuilder().setListServices("").build().toByteString();

  /** Every method of a node, with a request that a member gets an answer to. */
  private static final Map<String, ByteString> REQUESTS =
      Map.of(
          RawCall.SESSION,
          RawCall.hello("some-run").toByteString(),
          RawCall.LINK,
          RawCall.greeting("some-run", 0).toByteString(),
          RawCall.EXCHANGE,
          RawCall.greeting("some-run", 0).toByteString(),
          "grpc.health.v1.Health/Check",
          ByteString.EMPTY,
          RawCall.HEALTH_WATCH,
          ByteString.EMPTY,
          RawCall.REFLECTION,
          LIST_SERVICES,
          RawCall.REFLECTION.replace("v1", "v1alpha"),
          LIST_SERVICES);

  @TempDir static Path folder;
  private static CertificateSet ours;
  private static CertificateSet theirs;

  private final List<String> heard = new CopyOnWriteArrayList<>();

  @BeforeAll
  static void makeCertificates() {
    ours = new CertificateSet(folder.resolve("ours"));
    theirs = new CertificateSet(folder.resolve("theirs"));
    List.of(ours, theirs).forEach(set -> set.create(Instant.now().plus(Duration.ofDays(1))));
  }

  private NodeServer node(Credentials credentials) {
    HostObserver observer =
        new HostObserver() {
          @Override
          public void log(String runId, String message) {
            heard.add(message);
          }
        };
    return new NodeServer(ANY, "", credentials, observer);
  }

  /** A client that trusts our CA, so that it is the node that must say no. */
  private static TlsChannelCredentials.Builder trusting() throws IOException {
    return TlsChannelCredentials.newBuilder().trustManager(ours.node().resolve("ca.crt").toFile());
  }

  /** Shows its certificate even to a server that asks for another CA's. */
  private static ChannelCredentials showing(Path own) throws IOException, GeneralSecurityException {
    AdvancedTlsX509KeyManager keys = new AdvancedTlsX509KeyManager();
    keys.updateIdentityCredentials(
        own.resolve("tls.crt").toFile(), own.resolve("tls.key").toFile());
    return trusting().keyManager(keys).build();
  }

  private static RawCall ask(NodeServer node, ChannelCredentials credentials, String method) {
    RawCall call = new RawCall(node.address(), credentials, method).send(REQUESTS.get(method));
    if (method.equals(RawCall.SESSION)) {
      call.send(RawCall.seed(Seed.newBuilder().setAlgorithm("lamdls2")));
    }
    call.halfClose();
    return call;
  }

  @Test
  void strangersCanNeitherSeedNorReadNorSend() throws Exception {
    Map<String, ChannelCredentials> strangers =
        Map.of(
            "plaintext", Credentials.PLAINTEXT.client(),
            "no certificate", trusting().build(),
            "another CA", showing(theirs.node()));
    try (NodeServer node = node(TlsFolder.forNode(ours.node()))) {
      strangers.forEach(
          (who, credentials) -> {
            for (String method : REQUESTS.keySet()) {
              RawCall call = ask(node, credentials, method);
              assertThat(call.ending().getCode())
                  .as("%s, %s", who, method)
                  .isIn(Status.Code.UNAVAILABLE, Status.Code.UNKNOWN, Status.Code.INTERNAL);
              assertThat(call.replies).as("%s, %s", who, method).isEmpty();
            }
          });
      assertThat(heard).as("what got as far as the host").isEmpty();

      // The same requests do get through with a certificate of ours.
      for (String method : REQUESTS.keySet()) {
        try (RawCall call = ask(node, showing(ours.orchestrator()), method)) {
          if (method.equals(RawCall.LINK) || method.equals(RawCall.EXCHANGE)) {
            assertThat(call.ending().getDescription()).contains("not part of this node's");
          } else {
            Await.until("an answer to " + method, () -> !call.replies.isEmpty());
          }
        }
      }
      Await.until("the seed", () -> heard.contains("hosting 0 variables for lamdls2"));
    }
  }

  @Test
  void aCallerThatNeverShakesHandsIsDroppedAtTheLimitAndNoSooner() {
    EmbeddedChannel mute = new EmbeddedChannel();
    mute.freezeTime();
    TlsFolder.forNode(ours.node()).secureServer(mute, Duration.ofSeconds(90));
    for (int seconds : List.of(89, 2)) {
      assertThat(mute.isOpen()).isTrue();
      mute.advanceTimeBy(seconds, TimeUnit.SECONDS);
      mute.runPendingTasks();
    }
    assertThat(mute.isOpen()).isFalse();
  }

  private static Result solve(Credentials credentials, Duration wait, NodeServer... nodes) {
    List<String> addresses = List.of(nodes).stream().map(n -> n.address().toString()).toList();
    Cluster cluster = Cluster.of(NodeSource.of(addresses), credentials).withWait(wait);
    return Solver.of(Trials.problem(12, 1)).on(cluster).faultTimeout(Await.LIMIT).seed(1).solve();
  }

  @Test
  void membersFoundByIpAddressSolveTogether() {
    Credentials shared = TlsFolder.forNode(ours.node());
    try (NodeServer one = node(shared);
        NodeServer two = node(shared)) {
      Result result = solve(TlsFolder.forOrchestrator(ours.orchestrator()), Await.LIMIT, one, two);
      Trials.assertUnharmed(result);
      assertThat(result.ending().nodes()).hasSize(2);
    }
  }

  @Test
  void eachMistakeIsNamed() throws IOException {
    Path mixed = Files.createDirectory(folder.resolve("mixed"));
    Files.copy(theirs.node().resolve("tls.crt"), mixed.resolve("tls.crt"));
    Files.copy(theirs.node().resolve("tls.key"), mixed.resolve("tls.key"));
    Files.writeString(
        mixed.resolve("ca.crt"),
        Files.readString(ours.node().resolve("ca.crt"))
            + Files.readString(theirs.node().resolve("ca.crt")));
    Credentials member = TlsFolder.forOrchestrator(ours.orchestrator());
    try (NodeServer secure = node(TlsFolder.forNode(ours.node()));
        NodeServer open = node(Credentials.PLAINTEXT);
        NodeServer impostor = node(member)) {
      assertThat(failure(Credentials.PLAINTEXT, secure)).contains("if it uses TLS, give --tls");
      assertThat(failure(member, open)).containsPattern("does not use TLS|both sides have --tls");
      assertThat(failure(TlsFolder.forOrchestrator(theirs.orchestrator()), secure))
          .contains("its certificate is from another CA");
      assertThat(failure(TlsFolder.forOrchestrator(mixed), secure))
          .containsPattern("refuses our certificate|from one CA");
      assertThat(failure(member, impostor)).contains("not a node's");
    }
  }

  /** The wait is an hour, which a mistake must not sit out. */
  private static String failure(Credentials credentials, NodeServer node) {
    String message =
        assertTimeoutPreemptively(Await.LIMIT, () -> solve(credentials, Duration.ofHours(1), node))
            .ending()
            .error()
            .orElseThrow()
            .getMessage();
    assertThat(message).contains(node.address().toString()).hasLineCount(1);
    return message;
  }
}
