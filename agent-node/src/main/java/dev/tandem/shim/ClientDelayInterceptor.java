package dev.tandem.shim;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.proto.v1.Batch;
import dev.tandem.proto.v1.MessagingGrpc;
import dev.tandem.stream.Outlet;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Holds the envelopes of a messaging link on the node that dialled it, and leaves other methods
 * alone. It never blocks. It holds those that arrive if the run holds at receivers. Otherwise it
 * holds those that are sent, so that the real network comes on top of their delay. These count
 * against {@code isReady}, go out before {@code halfClose}, and are dropped when the call is
 * cancelled or closed.
 *
 * <p>Call it on the shim's loop. Releases and the listener's {@code onReady} run there too, which
 * serialises all calls on the delegate.
 */
@API(status = INTERNAL)
public final class ClientDelayInterceptor implements ClientInterceptor {
  private final Shim shim;

  public ClientDelayInterceptor(Shim shim) {
    this.shim = shim;
  }

  @Override
  @SuppressWarnings("unchecked") // The method's name fixes its types.
  public <S, R> ClientCall<S, R> interceptCall(
      MethodDescriptor<S, R> method, CallOptions options, Channel next) {
    ClientCall<S, R> call = next.newCall(method, options);
    String name = method.getFullMethodName();
    boolean twoWay = name.equals(MessagingGrpc.getExchangeMethod().getFullMethodName());
    if (shim.holdsAtReceiver()) {
      return twoWay
          ? (ClientCall<S, R>) new HeldAnswers<>(shim, (ClientCall<S, Batch>) call)
          : call;
    }
    return twoWay || name.equals(MessagingGrpc.getLinkMethod().getFullMethodName())
        ? (ClientCall<S, R>) new DelayedCall<>(shim, (ClientCall<Batch, R>) call)
        : call;
  }

  /** gRPC must give it messages on the shim's loop. */
  private static final class HeldAnswers<S> extends SimpleForwardingClientCall<S, Batch> {
    private final Shim shim;
    private final HeldArrivals arrivals;
    private Listener<Batch> caller = new Listener<>() {};
    private boolean answered;

    HeldAnswers(Shim shim, ClientCall<S, Batch> wire) {
      super(wire);
      this.shim = shim;
      this.arrivals = new HeldArrivals(wire::request, batch -> caller.onMessage(batch));
    }

    @Override
    public void start(Listener<Batch> listener, Metadata headers) {
      caller = listener;
      super.start(
          new SimpleForwardingClientCallListener<>(listener) {
            @Override
            public void onMessage(Batch batch) {
              if (!answered) {
                answered = true;
                arrivals.hold(shim);
              }
              arrivals.receive(batch);
            }

            @Override
            public void onClose(Status status, Metadata trailers) {
              shim.loop().execute(arrivals::drop);
              super.onClose(status, trailers);
            }
          },
          headers);
    }

    @Override
    public void request(int count) {
      arrivals.request(count);
    }

    @Override
    public void cancel(@Nullable String message, @Nullable Throwable cause) {
      arrivals.drop();
      super.cancel(message, cause);
    }
  }

  private static final class DelayedCall<R> extends SimpleForwardingClientCall<Batch, R> {
    private final Shim shim;
    private final DelayLine line;
    private Runnable onReady = () -> {};
    private boolean halfClosed;

    DelayedCall(Shim shim, ClientCall<Batch, R> wire) {
      super(wire);
      this.shim = shim;
      Outlet<Batch> outlet =
          Outlet.of(wire::sendMessage, wire::isReady, cause -> wire.cancel(cause, null));
      this.line = new DelayLine(shim, outlet, () -> onReady.run());
    }

    @Override
    public void start(Listener<R> listener, Metadata headers) {
      onReady = listener::onReady;
      super.start(
          new SimpleForwardingClientCallListener<>(listener) {
            @Override
            public void onReady() {
              shim.loop().execute(line::resume);
            }

            @Override
            public void onClose(Status status, Metadata trailers) {
              shim.loop().execute(line::drop);
              super.onClose(status, trailers);
            }
          },
          headers);
    }

    @Override
    public void sendMessage(Batch batch) {
      if (halfClosed) {
        throw new IllegalStateException("call was half-closed");
      }
      line.send(batch);
    }

    @Override
    public boolean isReady() {
      return !halfClosed && line.isReady();
    }

    @Override
    public void halfClose() {
      halfClosed = true;
      line.whenEmpty(super::halfClose);
    }

    @Override
    public void cancel(@Nullable String message, @Nullable Throwable cause) {
      line.drop();
      super.cancel(message, cause);
    }
  }
}
