package dev.tandem.shim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.protobuf.ByteString;
import dev.tandem.delay.Delay;
import dev.tandem.delay.DelaySampler;
import dev.tandem.delay.OwnerLink;
import dev.tandem.loop.RunClock;
import dev.tandem.proto.v1.Batch;
import dev.tandem.proto.v1.Envelope;
import dev.tandem.proto.v1.LinkAccepted;
import dev.tandem.proto.v1.MessagingGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.testing.TestMethodDescriptors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The two interceptors on gRPC's in-process transport, under a fake clock. */
class DelayInterceptorTest {
  private static final long MS = 1_000_000;
  private static final int DRAWS = 20_000;

  private record Arrival(Envelope envelope, long at) {
    double delayMillis() {
      return (double) (at - envelope.getSentAt()) / MS;
    }

    int number() {
      return (int) envelope.getLead();
    }
  }

  private final FakeLoop loop = new FakeLoop();
  private final List<Arrival> arrivals = new ArrayList<>();
  private final List<String> serverSaw = new ArrayList<>();
  private final List<Long> staleness = new ArrayList<>();
  private Server server;
  private ManagedChannel channel;
  private ServerCall<Batch, LinkAccepted> serverCall;
  private ClientCall<Batch, LinkAccepted> call;
  private ServerCall<Batch, Batch> answers;
  private Shim shim;
  private DelaySampler.OutgoingLinks links;
  private boolean atReceiver;
  private int initialCredit = Integer.MAX_VALUE;
  private int readySignals;
  private int sent;

  @BeforeEach
  void startServer() throws IOException {
    String name = InProcessServerBuilder.generateName();
    server =
        InProcessServerBuilder.forName(name)
            .directExecutor()
            .intercept(new ServerDelayInterceptor(greeting -> Optional.of(shim)))
            .addService(
                ServerServiceDefinition.builder(MessagingGrpc.SERVICE_NAME)
                    .addMethod(MessagingGrpc.getLinkMethod(), this::accept)
                    .addMethod(MessagingGrpc.getExchangeMethod(), this::acceptExchange)
                    .build())
            .addService(
                ServerServiceDefinition.builder(TestMethodDescriptors.voidMethod().getServiceName())
                    .addMethod(TestMethodDescriptors.voidMethod(), this::acceptOther)
                    .build())
            .build()
            .start();
    channel = InProcessChannelBuilder.forName(name).directExecutor().build();
  }

  private ServerCall.Listener<Batch> accept(ServerCall<Batch, LinkAccepted> incoming, Metadata m) {
    serverCall = incoming;
    incoming.request(initialCredit);
    return new ServerCall.Listener<>() {
      @Override
      public void onMessage(Batch batch) {
        serverSaw.add(batch.getEnvelopesCount() == 0 ? "heartbeat" : "batch");
        batch.getEnvelopesList().forEach(e -> arrivals.add(new Arrival(e, loop.nanoTime())));
      }

      @Override
      public void onHalfClose() {
        serverSaw.add("half-close");
      }

      @Override
      public void onCancel() {
        serverSaw.add("cancel");
      }
    };
  }

  private ServerCall.Listener<Batch> acceptExchange(ServerCall<Batch, Batch> incoming, Metadata m) {
    answers = incoming;
    incoming.sendHeaders(new Metadata());
    incoming.request(1);
    return new ServerCall.Listener<>() {
      @Override
      public void onReady() {
        readySignals++;
      }
    };
  }

  private ServerCall.Listener<Void> acceptOther(ServerCall<Void, Void> incoming, Metadata m) {
    incoming.request(1);
    return new ServerCall.Listener<>() {
      @Override
      public void onMessage(Void nothing) {
        serverSaw.add("other");
      }
    };
  }

  @AfterEach
  void stop() {
    channel.shutdownNow();
    server.shutdownNow();
  }

  private void open(Delay delay, boolean fifo) {
    shim = new Shim(loop, atReceiver, SystemLoad.reported());
    shim.start(new RunClock(loop, 0, 1), staleness::add);
    links =
        new DelaySampler(1, fifo)
            .linksFrom(9, slot -> slot, new Delay[] {delay, delay, delay}, OwnerLink.PLAIN);
    call =
        (atReceiver
                ? channel
                : ClientInterceptors.intercept(channel, new ClientDelayInterceptor(shim)))
            .newCall(MessagingGrpc.getLinkMethod(), CallOptions.DEFAULT);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onReady() {
            readySignals++;
          }
        },
        new Metadata());
    loop.advance(0);
  }

  private void open(String delay) {
    open(Delay.parse(delay), false);
  }

  /** Opens a stream whose answers count as the arrivals. */
  private ClientCall<Batch, Batch> openExchange(String delay) {
    open(delay);
    ClientCall<Batch, Batch> exchange =
        new ClientDelayInterceptor(shim)
            .interceptCall(MessagingGrpc.getExchangeMethod(), CallOptions.DEFAULT, channel);
    exchange.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(Batch batch) {
            batch.getEnvelopesList().forEach(e -> arrivals.add(new Arrival(e, loop.nanoTime())));
          }
        },
        new Metadata());
    exchange.request(initialCredit);
    exchange.sendMessage(Batch.getDefaultInstance());
    loop.advance(0);
    return exchange;
  }

  private void send(int to, int payloadBytes) {
    call.sendMessage(next(to, payloadBytes));
  }

  private Batch next(int to, int payloadBytes) {
    Envelope.Builder envelope =
        Envelope.newBuilder()
            .setTo(to)
            .setSentAt(loop.nanoTime())
            .setDelay(shim.draw(links, to, loop.nanoTime()))
            .setLead(sent++)
            .setPayload(ByteString.copyFrom(new byte[payloadBytes]));
    return Batch.newBuilder().setRehearsals(shim.rehearsals()).addEnvelopes(envelope).build();
  }

  private void assertMoments(double mean, double variance) {
    double[] delays = arrivals.stream().mapToDouble(Arrival::delayMillis).toArray();
    double sampleMean = Arrays.stream(delays).average().orElseThrow();
    double squares = Arrays.stream(delays).map(d -> Math.pow(d - sampleMean, 2)).sum();
    assertThat(delays).hasSize(DRAWS);
    assertThat(sampleMean).isCloseTo(mean, withinPercentage(2));
    assertThat(squares / DRAWS).isCloseTo(variance, withinPercentage(4));
    assertThat(arrivals)
        .allMatch(a -> a.at() == a.envelope().getSentAt() + a.envelope().getDelay());
  }

  private void sendMany() {
    for (int i = 0; i < DRAWS; i++) {
      send(0, 0);
      loop.advance(MS / 100);
    }
    loop.advance(1000 * MS);
  }

  /** U(a, b) has mean (a + b) / 2 and variance (b - a)² / 12. */
  @ParameterizedTest
  @CsvSource({
    "none, 0, 0",
    "constant:5ms, 5, 0",
    "uniform:20ms, 10, 33.333",
    "uniform:5ms..20ms, 12.5, 18.75"
  })
  void hasTheMeanAndVarianceOfItsDistribution(String delay, double mean, double variance) {
    open(delay);
    sendMany();
    assertMoments(mean, variance);
  }

  @Test
  void drawsMeasuredSamplesEvenly() {
    open(new Delay.Empirical(List.of(MS, 2 * MS, 9 * MS), true), false);
    sendMany();
    assertMoments(4, (9 + 4 + 25) / 3.0);
  }

  /** Pois(n) × m has mean nm and variance nm², where Pois(nm) would have variance nm. */
  @ParameterizedTest
  @CsvSource({"3", "400", "70001"})
  void poissonScalesADrawOnTheLoadOfTheWholeSystem(int load) {
    open("poisson:100us");
    shim.setLoadElsewhere(load, 0);
    for (int i = 0; i < DRAWS; i++) {
      send(0, 0);
      shim.delivered();
    }
    loop.advance(10_000 * MS);
    assertMoments(load * 0.1, load * 0.01);
  }

  @Test
  void poissonCountsThisNodesMessagesAndReportsTheAgeOfTheOthers() {
    open("poisson:1ms");
    loop.advance(7 * MS);
    shim.setLoadElsewhere(0, 4 * MS);
    IntStream.range(0, 1000).forEach(unused -> send(0, 0));
    loop.advance(10_000 * MS);

    assertThat(arrivals.get(0).delayMillis()).isZero();
    assertThat(
            arrivals.stream()
                .filter(a -> a.number() >= 900)
                .mapToDouble(Arrival::delayMillis)
                .average()
                .orElseThrow())
        .isCloseTo(950, withinPercentage(2));
    assertThat(staleness).hasSize(1000).containsOnly(3 * MS);
  }

  @Test
  void messagesOvertakeEachOther() {
    open("uniform:20ms");
    sendMany();
    List<Integer> order = arrivals.stream().map(Arrival::number).toList();

    assertThat(order).isNotEqualTo(order.stream().sorted().toList());
    assertThat(order.stream().sorted()).isEqualTo(IntStream.range(0, DRAWS).boxed().toList());
  }

  @Test
  void fifoKeepsEachLinkInOrderButNotTheStream() {
    open(Delay.parse("uniform:20ms"), true);
    for (int i = 0; i < 600; i++) {
      send(i % 3, 0);
      loop.advance(MS);
    }
    loop.advance(20 * MS);

    for (int link = 0; link < 3; link++) {
      int to = link;
      assertThat(arrivals.stream().filter(a -> a.envelope().getTo() == to).map(Arrival::number))
          .hasSize(200)
          .isSorted();
    }
    assertThat(arrivals.stream().map(Arrival::number))
        .isNotEqualTo(IntStream.range(0, 600).boxed().toList());
  }

  @Test
  void heartbeatsAndOtherMethodsAreNotDelayed() {
    open("constant:1s");
    send(0, 0);
    call.sendMessage(Batch.getDefaultInstance());
    ClientCall<Void, Void> other =
        ClientInterceptors.intercept(channel, new ClientDelayInterceptor(shim))
            .newCall(TestMethodDescriptors.voidMethod(), CallOptions.DEFAULT);
    other.start(new ClientCall.Listener<>() {}, new Metadata());
    other.sendMessage(null);
    other.halfClose();

    assertThat(serverSaw).containsExactly("heartbeat", "other");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void halfCloseWaitsBehindHeldMessages(boolean holdAtReceiver) {
    atReceiver = holdAtReceiver;
    open("constant:5ms");
    send(0, 0);
    call.halfClose();

    loop.advance(5 * MS - 1);
    assertThat(serverSaw).isEmpty();
    loop.advance(1);
    assertThat(serverSaw).containsExactly("batch", "half-close");
    assertThatIllegalStateException().isThrownBy(() -> send(0, 0));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void cancelDropsHeldMessages(boolean holdAtReceiver) {
    atReceiver = holdAtReceiver;
    open("constant:5ms");
    send(0, 0);
    call.halfClose();
    call.cancel("no longer wanted", null);
    loop.advance(0);

    assertThat(loop.isIdle()).isTrue();
    assertThat(serverSaw).containsExactly("cancel");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCloseByTheServerDropsHeldMessages(boolean holdAtReceiver) {
    atReceiver = holdAtReceiver;
    open("constant:5ms");
    send(0, 0);
    serverCall.close(Status.ABORTED, new Metadata());
    loop.advance(0);

    assertThat(loop.isIdle()).isTrue();
    assertThat(call.isReady()).isFalse();
    assertThat(arrivals).isEmpty();
  }

  @Test
  void heldMessagesCountAgainstReadiness() {
    open("constant:5ms");
    while (call.isReady() && sent < 100) {
      send(0, 1 << 20);
    }
    assertThat(sent).isEqualTo(32);
    int signalsBefore = readySignals;

    loop.advance(5 * MS);

    assertThat(arrivals).hasSize(32);
    assertThat(call.isReady()).isTrue();
    assertThat(readySignals).isGreaterThan(signalsBefore);
  }

  @Test
  void dueMessagesWaitForASlowReceiver() {
    initialCredit = 1;
    open("constant:5ms");
    for (int i = 0; i < 3; i++) {
      send(0, 0);
      loop.advance(MS);
    }
    loop.advance(10 * MS);
    assertThat(arrivals).hasSize(1);
    assertThat(call.isReady()).isFalse();

    serverCall.request(2);
    loop.advance(0);

    // The two waited in the interceptor, not in gRPC's unbounded buffer, so they come as one batch.
    assertThat(arrivals.stream().map(Arrival::number)).containsExactly(0, 1, 2);
    assertThat(serverSaw).containsExactly("batch", "batch");
    assertThat(call.isReady()).isTrue();
  }

  @Test
  void aReceiverHandsOnEachMessageExactlyWhenItIsDue() {
    atReceiver = true;
    open("uniform:20ms");
    sendMany();
    assertMoments(10, 33.333);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theWayBackOfAnExchangeIsDelayedToo(boolean holdAtReceiver) {
    atReceiver = holdAtReceiver;
    openExchange("uniform:20ms");
    for (int i = 0; i < DRAWS; i++) {
      answers.sendMessage(next(0, 0));
      loop.advance(MS / 100);
    }
    loop.advance(20 * MS);
    assertMoments(10, 33.333);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theWayBackIsBoundedAndDroppedOnACancel(boolean holdAtReceiver) {
    atReceiver = holdAtReceiver;
    initialCredit = 4;
    ClientCall<Batch, Batch> exchange = openExchange("constant:5ms");
    while (answers.isReady() && sent < 100) {
      answers.sendMessage(next(0, 1 << 20));
    }
    assertThat(sent).isBetween(32, 32 + 4);
    int signalsBefore = readySignals;
    loop.advance(5 * MS);
    assertThat(arrivals).hasSize(4);

    exchange.request(100);
    loop.advance(0);
    assertThat(arrivals).hasSize(sent);
    assertThat(answers.isReady()).isTrue();
    assertThat(readySignals).isGreaterThan(signalsBefore);

    answers.sendMessage(next(0, 0));
    exchange.cancel("no longer wanted", null);
    loop.advance(0);
    assertThat(loop.isIdle()).isTrue();
  }

  @Test
  void aReceiverStopsReadingWhileItsLineIsFull() {
    atReceiver = true;
    initialCredit = 4;
    open("constant:5ms");
    while (call.isReady() && sent < 100) {
      send(0, 1 << 20);
    }
    assertThat(sent).isBetween(32, 32 + 4);

    loop.advance(5 * MS);
    assertThat(arrivals).hasSize(4);

    serverCall.request(100);
    loop.advance(0);
    assertThat(arrivals).hasSize(sent);
    assertThat(call.isReady()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nothingOfARehearsalArrivesLaterAndNothingArrivesBeforeTheStart(boolean holdAtReceiver) {
    atReceiver = holdAtReceiver;
    open("constant:5ms");
    send(0, 0);
    shim.endRehearsal();
    call.sendMessage(Batch.newBuilder().addEnvelopes(Envelope.newBuilder().setLead(7)).build());
    send(0, 0);
    loop.advance(50 * MS);
    assertThat(arrivals).isEmpty();

    shim.start(new RunClock(loop, loop.nanoTime(), 10), staleness::add);
    loop.advance(1000 * MS);
    assertThat(arrivals)
        .extracting(Arrival::number, Arrival::at)
        .containsExactly(tuple(1, 100 * MS));
  }
}
