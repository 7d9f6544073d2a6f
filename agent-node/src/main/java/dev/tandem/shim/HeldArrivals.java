package dev.tandem.shim;

import dev.tandem.proto.v1.Batch;
import dev.tandem.stream.Outlet;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The incoming side of a gRPC call, with a delay line in it once {@link #hold} has been called. It
 * stops reading the call while the line is full. Use it on the shim's loop.
 */
final class HeldArrivals {
  private final IntConsumer requestFromWire;
  private final Consumer<Batch> listener;
  private @Nullable DelayLine line;

  /** The batches that the listener has asked for and not yet been given. */
  private long wanted;

  /** The batches that were read and not replaced by a request, as the line was full. */
  private int unrequested;

  HeldArrivals(IntConsumer requestFromWire, Consumer<Batch> listener) {
    this.requestFromWire = requestFromWire;
    this.listener = listener;
  }

  /** From now on, the wire is asked for as many batches at a time as had been requested so far. */
  void hold(Shim shim) {
    // The line is only ever dropped, by whoever ends the call.
    line = new DelayLine(shim, Outlet.of(this::pass, () -> wanted > 0, cause -> {}), this::readOn);
  }

  void receive(Batch batch) {
    if (line == null) {
      listener.accept(batch);
    } else {
      unrequested++;
      line.send(batch);
      readOn();
    }
  }

  private void readOn() {
    if (unrequested > 0 && line != null && line.isReady()) {
      int count = unrequested;
      unrequested = 0;
      requestFromWire.accept(count);
    }
  }

  void request(int count) {
    boolean wasStarved = wanted <= 0;
    wanted += count;
    if (line == null) {
      requestFromWire.accept(count);
    } else if (wasStarved) {
      line.resume();
    }
  }

  void whenEmpty(Runnable action) {
    if (line == null) {
      action.run();
    } else {
      line.whenEmpty(action);
    }
  }

  void drop() {
    if (line != null) {
      line.drop();
    }
  }

  private void pass(Batch batch) {
    wanted--;
    listener.accept(batch);
  }
}
