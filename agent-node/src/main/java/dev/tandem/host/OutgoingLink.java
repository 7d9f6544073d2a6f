package dev.tandem.host;

import dev.tandem.loop.Loop;
import dev.tandem.loop.Watchdog;
import dev.tandem.proto.v1.Batch;
import dev.tandem.proto.v1.LinkGreeting;
import dev.tandem.shim.Shim;
import dev.tandem.stream.Inlet;
import dev.tandem.stream.Outlet;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A stream to another node. Until that accepts it, a failure is followed by another try. */
final class OutgoingLink {
  private static final int RETRIES = 4;

  /** It doubles with each try. */
  private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final Peer peer;
  private final String address;
  private final LinkGreeting greeting;
  private final LinkDialer dialer;
  private final Shim shim;
  private final Runnable onAccepted;
  private @Nullable Outlet<Batch> stream;
  private Loop.Timer pause = Loop.Timer.NONE;
  private int retries;
  private int unansweredTicks;
  private boolean accepted;
  private boolean closed;

  OutgoingLink(
      Peer peer,
      String address,
      LinkGreeting greeting,
      LinkDialer dialer,
      Shim shim,
      Runnable onAccepted) {
    this.peer = peer;
    this.address = address;
    this.greeting = greeting;
    this.dialer = dialer;
    this.shim = shim;
    this.onAccepted = onAccepted;
  }

  void dial() {
    stream =
        peer.role == Peer.Role.CALLED && dialer instanceof LinkDialer.TwoWay twoWay
            ? twoWay.exchange(address, shim, answers(peer::receive))
            : dialer.open(address, shim, answers((reply, consumed) -> {}));
    stream.send(Batch.newBuilder().setGreeting(greeting).build());
  }

  /** The first answer accepts the link, and {@code later} takes the rest. */
  private <R> Inlet<R> answers(BiConsumer<R, Runnable> later) {
    return Inlet.on(
        shim.loop(),
        new Inlet<>() {
          @Override
          public void onMessage(R answer, Runnable consumed) {
            if (accepted) {
              later.accept(answer, consumed);
            } else if (!closed) {
              accepted = true;
              consumed.run();
              peer.sendOn(Objects.requireNonNull(stream));
              onAccepted.run();
            }
          }

          @Override
          public void onReady() {
            peer.flush();
          }

          @Override
          public void onClose(String cause) {
            ended(cause);
          }
        });
  }

  private void ended(String cause) {
    if (closed) {
      return;
    }
    if (accepted || retries == RETRIES) {
      peer.lose(cause);
    } else {
      forgetConnection();
      pause = shim.loop().schedule(FIRST_PAUSE_NANOS << retries++, this::dial);
    }
  }

  /** All tries share so many fault timeouts, from the first. */
  void tick(long timeouts) {
    if (stream != null && !accepted && ++unansweredTicks > timeouts * Watchdog.TICKS_PER_TIMEOUT) {
      peer.lose("the link was not answered in time");
    }
  }

  private void forgetConnection() {
    if (dialer instanceof LinkDialer.TwoWay twoWay) {
      twoWay.forget(address);
    }
  }

  void close() {
    closed = true;
    pause.cancel();
    if (stream != null) {
      stream.close("the run has ended");
    }
    if (accepted ? peer.hasMissedHeartbeat() : unansweredTicks > 1) {
      forgetConnection();
    }
  }
}
