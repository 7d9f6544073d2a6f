package dev.tandem.cluster;

import dev.tandem.proto.v1.Batch;
import dev.tandem.shim.DelayLine;
import dev.tandem.shim.Shim;
import dev.tandem.stream.Inlet;
import dev.tandem.stream.Outlet;
import dev.tandem.stream.Pipe;
import java.util.Optional;
import java.util.function.Function;

/** One end of a virtual link, with a delay line where its interceptor would have one. */
final class LinkEnd implements Outlet<Batch> {
  Outlet<Batch> wire;
  Inlet<Batch> user;

  private final Function<Batch, Optional<Shim>> shims;
  private Outlet<Batch> arrivals;

  /** {@code shims} is given the first batch to arrive. */
  LinkEnd(Function<Batch, Optional<Shim>> shims) {
    this.shims = shims;
  }

  Inlet<Batch> fromWire() {
    return new Inlet<>() {
      @Override
      public void onMessage(Batch batch, Runnable consumed) {
        if (arrivals == null) {
          arrivals = new Pipe<>(user, LinkEnd.this::resume);
          shims.apply(batch).ifPresent(LinkEnd.this::hold);
        }
        arrivals.send(batch);
      }

      @Override
      public void onClose(String cause) {
        if (arrivals == null) {
          user.onClose(cause);
        } else {
          arrivals.close(cause);
        }
      }
    };
  }

  private void hold(Shim shim) {
    if (shim.holdsAtReceiver()) {
      arrivals = new DelayLine(shim, arrivals, () -> {});
    } else {
      wire = new DelayLine(shim, wire, user::onReady);
    }
  }

  private void resume() {
    if (arrivals instanceof DelayLine line) {
      line.resume();
    }
  }

  @Override
  public void send(Batch batch) {
    wire.send(batch);
  }

  @Override
  public boolean isReady() {
    return wire.isReady();
  }

  @Override
  public void close(String cause) {
    wire.close(cause);
  }
}
