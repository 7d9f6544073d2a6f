package dev.tandem.shim;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.proto.v1.Batch;
import dev.tandem.proto.v1.LinkGreeting;
import dev.tandem.proto.v1.MessagingGrpc;
import dev.tandem.stream.Outlet;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.Optional;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Holds the envelopes of a messaging link on the node that answered it, until they are due: those
 * that arrive if the run holds at receivers, and otherwise those that it sends. Where both nodes
 * read one clock, holding at the receiver hides the hop inside the delay. It never blocks, and
 * leaves other methods alone.
 *
 * <p>gRPC must call it, and the service must request messages, on the loop of the shims.
 */
@API(status = INTERNAL)
public final class ServerDelayInterceptor implements ServerInterceptor {
  private final Function<LinkGreeting, Optional<Shim>> shims;

  /** {@code shims} finds the run that a link's first batch names. */
  public ServerDelayInterceptor(Function<LinkGreeting, Optional<Shim>> shims) {
    this.shims = shims;
  }

  @Override
  @SuppressWarnings("unchecked") // The method's name fixes its request type.
  public <R, S> ServerCall.Listener<R> interceptCall(
      ServerCall<R, S> call, Metadata headers, ServerCallHandler<R, S> next) {
    String method = call.getMethodDescriptor().getFullMethodName();
    boolean twoWay = method.equals(MessagingGrpc.getExchangeMethod().getFullMethodName());
    if (!twoWay && !method.equals(MessagingGrpc.getLinkMethod().getFullMethodName())) {
      return next.startCall(call, headers);
    }
    HeldCall<S> held = new HeldCall<>((ServerCall<Batch, S>) call, twoWay);
    return (ServerCall.Listener<R>) held.start((ServerCallHandler<Batch, S>) next, headers);
  }

  /** The call as the service sees it. */
  private final class HeldCall<S> extends SimpleForwardingServerCall<Batch, S> {
    private final boolean twoWay;
    private final HeldArrivals arrivals;
    private ServerCall.Listener<Batch> service = new ServerCall.Listener<>() {};
    private @Nullable DelayLine departures;
    private boolean greeted;

    HeldCall(ServerCall<Batch, S> wire, boolean twoWay) {
      super(wire);
      this.twoWay = twoWay;
      this.arrivals = new HeldArrivals(wire::request, batch -> service.onMessage(batch));
    }

    ServerCall.Listener<Batch> start(ServerCallHandler<Batch, S> next, Metadata headers) {
      service = next.startCall(this, headers);
      return new SimpleForwardingServerCallListener<>(service) {
        @Override
        public void onMessage(Batch batch) {
          if (!greeted) {
            greeted = true;
            shims.apply(batch.getGreeting()).ifPresent(HeldCall.this::hold);
          }
          arrivals.receive(batch);
        }

        @Override
        public void onReady() {
          if (departures == null) {
            super.onReady();
          } else {
            departures.resume();
          }
        }

        @Override
        public void onHalfClose() {
          arrivals.whenEmpty(super::onHalfClose);
        }

        @Override
        public void onCancel() {
          dropHeld();
          super.onCancel();
        }

        @Override
        public void onComplete() {
          dropHeld();
          super.onComplete();
        }
      };
    }

    private void hold(Shim shim) {
      if (shim.holdsAtReceiver()) {
        arrivals.hold(shim);
      } else if (twoWay) {
        departures = new DelayLine(shim, toWire(), service::onReady);
      }
    }

    @Override
    public void request(int count) {
      arrivals.request(count);
    }

    @Override
    public void sendMessage(S message) {
      if (departures == null) {
        super.sendMessage(message);
      } else {
        departures.send((Batch) message);
      }
    }

    @Override
    public boolean isReady() {
      return departures == null ? super.isReady() : departures.isReady();
    }

    @Override
    public void close(Status status, Metadata trailers) {
      dropHeld();
      super.close(status, trailers);
    }

    private void dropHeld() {
      arrivals.drop();
      if (departures != null) {
        departures.drop();
      }
    }

    @SuppressWarnings("unchecked") // Only a call that answers with batches has departures.
    private Outlet<Batch> toWire() {
      return Outlet.of(
          batch -> delegate().sendMessage((S) batch),
          delegate()::isReady,
          cause -> close(Status.ABORTED.withDescription(cause), new Metadata()));
    }
  }
}
