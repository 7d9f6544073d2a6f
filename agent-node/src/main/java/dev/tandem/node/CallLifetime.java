package dev.tandem.node;

import dev.tandem.loop.Loop;
import io.grpc.Context;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;

/** Ends calls after a fixed time, for services that would otherwise keep an idle one for ever. */
record CallLifetime(Loop loop, long nanos) implements ServerInterceptor {
  @Override
  public <R, S> ServerCall.Listener<R> interceptCall(
      ServerCall<R, S> call, Metadata headers, ServerCallHandler<R, S> next) {
    ServerCall<R, S> shared = new SharedCall<>(call);
    Status expired = Status.DEADLINE_EXCEEDED.withDescription("the call was open for too long");
    Loop.Timer timer = loop.schedule(nanos, () -> shared.close(expired, new Metadata()));
    // A call's context is cancelled however the call ends.
    Context.current().addListener(unused -> timer.cancel(), Runnable::run);
    return next.startCall(shared, headers);
  }

  /** A call that the service and the timer may both use, though only the first can close it. */
  private static final class SharedCall<R, S> extends SimpleForwardingServerCall<R, S> {
    private boolean closed;

    SharedCall(ServerCall<R, S> call) {
      super(call);
    }

    @Override
    public synchronized void sendHeaders(Metadata headers) {
      if (!closed) {
        super.sendHeaders(headers);
      }
    }

    @Override
    public synchronized void sendMessage(S message) {
      if (!closed) {
        super.sendMessage(message);
      }
    }

    @Override
    public synchronized void close(Status status, Metadata trailers) {
      if (!closed) {
        closed = true;
        super.close(status, trailers);
      }
    }
  }
}
