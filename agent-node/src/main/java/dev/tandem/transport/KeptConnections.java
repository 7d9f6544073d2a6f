package dev.tandem.transport;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.host.LinkDialer;
import dev.tandem.proto.v1.Batch;
import dev.tandem.proto.v1.LinkAccepted;
import dev.tandem.proto.v1.MessagingGrpc;
import dev.tandem.shim.ClientDelayInterceptor;
import dev.tandem.shim.Shim;
import dev.tandem.stream.Address;
import dev.tandem.stream.Inlet;
import dev.tandem.stream.Outlet;
import io.grpc.CallOptions;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apiguardian.api.API;

/**
 * A node's connections to its peers, which outlast epochs and runs. One is kept only from its first
 * answer until it breaks, so that gRPC never dials it again with a backoff or a stale address.
 */
@API(status = INTERNAL)
public final class KeptConnections implements LinkDialer.TwoWay, AutoCloseable {
  /** Either side ends a connection that has had no call for this long, before a NAT forgets it. */
  public static final Duration IDLE_LIMIT = Duration.ofMinutes(2);

  private final GrpcDialer dialer;
  private final Map<String, ManagedChannel> kept = new ConcurrentHashMap<>();

  public KeptConnections(GrpcDialer dialer) {
    this.dialer = dialer;
  }

  @Override
  public Outlet<Batch> open(String address, Shim shim, Inlet<LinkAccepted> inlet) {
    return call(address, MessagingGrpc.getLinkMethod(), shim, inlet);
  }

  @Override
  public Outlet<Batch> exchange(String address, Shim shim, Inlet<Batch> inlet) {
    return call(address, MessagingGrpc.getExchangeMethod(), shim, inlet);
  }

  private <R> Outlet<Batch> call(
      String address, MethodDescriptor<Batch, R> method, Shim shim, Inlet<R> inlet) {
    ManagedChannel known = kept.get(address);
    ManagedChannel channel = known != null ? known : dialer.channelTo(Address.parse(address));
    return dialer.open(
        new ClientDelayInterceptor(shim).interceptCall(method, CallOptions.DEFAULT, channel),
        inlet,
        () -> keep(address, channel),
        () -> {
          if (!channel.equals(kept.get(address))) {
            channel.shutdownNow();
          }
        });
  }

  private void keep(String address, ManagedChannel channel) {
    if (kept.putIfAbsent(address, channel) == null) {
      channel.notifyWhenStateChanged(
          ConnectivityState.READY,
          () -> {
            kept.remove(address, channel);
            // A node that drains says so first, and its stream may still have batches to give.
            channel.shutdown();
          });
    }
  }

  @Override
  public void forget(String address) {
    ManagedChannel channel = kept.remove(address);
    if (channel != null) {
      channel.shutdownNow();
    }
  }

  @Override
  public void close() {
    kept.keySet().forEach(this::forget);
  }
}
