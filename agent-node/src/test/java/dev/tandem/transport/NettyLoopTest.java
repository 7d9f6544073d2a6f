package dev.tandem.transport;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.loop.Loop;
import dev.tandem.stream.Address;
import io.grpc.Server;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.grpc.protobuf.services.HealthStatusManager;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class NettyLoopTest {
  private final NettyLoop loop = new NettyLoop();
  private final List<String> seen = new ArrayList<>();

  @AfterEach
  void close() {
    loop.close();
  }

  private void awaitTimer(long millis) throws InterruptedException {
    CountDownLatch fired = new CountDownLatch(1);
    loop.schedule(MILLISECONDS.toNanos(millis), fired::countDown);
    assertThat(fired.await(60, SECONDS)).isTrue();
  }

  @Test
  void noTimerIsEarlyOrLostBehindALaterOne() throws InterruptedException {
    loop.schedule(HOURS.toNanos(1), () -> seen.add("an hour early"));
    loop.schedule(Long.MAX_VALUE, () -> seen.add("overflowed"));
    awaitTimer(1);
    SplittableRandom random = new SplittableRandom(1);
    for (int timer = 0; timer < 500; timer++) {
      long delay = random.nextLong(MILLISECONDS.toNanos(30));
      long due = loop.nanoTime() + delay;
      loop.schedule(delay, () -> seen.add(loop.nanoTime() - due >= 0 ? "due" : "early"));
    }
    awaitTimer(30);
    assertThat(seen).hasSize(500).containsOnly("due");
  }

  @Test
  void aTimerThatIsAlreadyDueCanStillBeCancelled() throws InterruptedException {
    Loop.Timer[] second = new Loop.Timer[1];
    loop.execute(
        () -> {
          loop.schedule(0, () -> second[0].cancel());
          second[0] = loop.schedule(0, () -> seen.add("cancelled"));
          loop.schedule(0, () -> seen.add("kept"));
        });
    awaitTimer(0);
    awaitTimer(0);
    assertThat(seen).containsExactly("kept");
  }

  @Test
  void tasksKeepTheirOrderAndOutliveOneThatThrows() throws InterruptedException {
    loop.onFailure(cause -> seen.add(cause.getMessage()));
    loop.execute(() -> seen.add("first"));
    loop.execute(
        () -> {
          throw new OutOfMemoryError("second");
        });
    loop.execute(() -> seen.add("third"));
    awaitTimer(0);
    assertThat(seen).containsExactly("first", "second", "third");
  }

  @Test
  void endlessTasksLeaveRoomForSocketsAndTimers() throws Exception {
    Server server =
        NettyServerBuilder.forAddress(new Address("127.0.0.1", 0).resolve())
            .bossEventLoopGroup(loop.group())
            .workerEventLoopGroup(loop.group())
            .channelType(NioServerSocketChannel.class)
            .directExecutor()
            .addService(new HealthStatusManager().getHealthService())
            .build()
            .start();
    var channel =
        new GrpcDialer(Credentials.PLAINTEXT).channelTo(new Address("127.0.0.1", server.getPort()));
    try {
      loop.execute(this::spin);
      awaitTimer(5);
      var health = HealthGrpc.newBlockingStub(channel).withDeadlineAfter(60, SECONDS);
      for (int call = 0; call < 100; call++) {
        assertThat(health.check(HealthCheckRequest.getDefaultInstance()).getStatus())
            .isEqualTo(ServingStatus.SERVING);
      }
    } finally {
      channel.shutdownNow();
      server.shutdownNow();
    }
  }

  private void spin() {
    loop.execute(this::spin);
  }

  @Test
  void aClosedLoopDropsTasksAndEndsItsThread() throws Exception {
    CompletableFuture<Thread> thread = new CompletableFuture<>();
    loop.execute(() -> thread.complete(Thread.currentThread()));
    Thread own = thread.get(60, SECONDS);
    loop.close();
    loop.execute(() -> seen.add("while closing"));
    own.join(SECONDS.toMillis(60));
    loop.execute(() -> seen.add("after closing"));
    loop.schedule(0, () -> seen.add("a timer")).cancel();
    assertThat(own.isAlive()).isFalse();
    assertThat(seen).isEmpty();
  }
}
