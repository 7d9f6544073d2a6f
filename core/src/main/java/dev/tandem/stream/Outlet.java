package dev.tandem.stream;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** The sending side of a two-way stream. Its owner calls it from one thread at a time. */
@API(status = INTERNAL)
public interface Outlet<T> {
  /** Sends in order, without blocking. Does nothing once the stream has ended. */
  void send(T message);

  /** Whether to send more in bulk. {@link Inlet#onReady} follows when it turns true. */
  boolean isReady();

  /** Ends the stream in both directions. What the accepting side has sent still arrives. */
  void close(String cause);

  /** An outlet that is made of its three parts. It calls none of them once it is closed. */
  static <T> Outlet<T> of(Consumer<T> send, BooleanSupplier isReady, Consumer<String> close) {
    return new Outlet<>() {
      private boolean closed;

      @Override
      public void send(T message) {
        if (!closed) {
          send.accept(message);
        }
      }

      @Override
      public boolean isReady() {
        return !closed && isReady.getAsBoolean();
      }

      @Override
      public void close(String cause) {
        if (!closed) {
          closed = true;
          close.accept(cause);
        }
      }
    };
  }
}
