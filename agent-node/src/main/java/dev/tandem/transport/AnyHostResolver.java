package dev.tandem.transport;

import dev.tandem.stream.Address;
import io.grpc.EquivalentAddressGroup;
import io.grpc.NameResolver;
import io.grpc.NameResolverProvider;
import io.grpc.NameResolverRegistry;
import io.grpc.Status;
import io.grpc.StatusOr;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Looks up a host whose name has an underscore, as containers' names often do. gRPC's own resolver
 * takes only the names that {@link URI} does.
 */
final class AnyHostResolver extends NameResolver {
  private static final String SCHEME = "tandem-host";

  static {
    NameResolverRegistry.getDefaultRegistry().register(new Provider());
  }

  private final Address address;
  private final Args args;
  private @Nullable Listener2 listener;

  private AnyHostResolver(Address address, Args args) {
    this.address = address;
    this.args = args;
  }

  /** The target of a channel that is to use this resolver. */
  static String target(Address address) {
    return SCHEME + ":///" + address;
  }

  @Override
  public String getServiceAuthority() {
    return Credentials.NODE_NAME;
  }

  @Override
  public void start(Listener2 next) {
    listener = next;
    refresh();
  }

  @Override
  public void refresh() {
    Listener2 told = Objects.requireNonNull(listener);
    Objects.requireNonNull(args.getOffloadExecutor()).execute(() -> lookUp(told));
  }

  private void lookUp(Listener2 told) {
    try {
      List<EquivalentAddressGroup> found =
          Arrays.stream(InetAddress.getAllByName(address.host()))
              .map(ip -> new EquivalentAddressGroup(new InetSocketAddress(ip, address.port())))
              .toList();
      told.onResult(
          ResolutionResult.newBuilder().setAddressesOrError(StatusOr.fromValue(found)).build());
    } catch (UnknownHostException e) {
      told.onError(Status.UNAVAILABLE.withCause(e));
    }
  }

  @Override
  public void shutdown() {}

  private static final class Provider extends NameResolverProvider {
    @Override
    public @Nullable NameResolver newNameResolver(URI target, Args args) {
      return SCHEME.equals(target.getScheme())
          ? new AnyHostResolver(Address.parse(target.getPath().substring(1)), args)
          : null;
    }

    @Override
    public String getDefaultScheme() {
      return SCHEME;
    }

    @Override
    protected boolean isAvailable() {
      return true;
    }

    /** The lowest, so that it is never the default of a program that also uses gRPC. */
    @Override
    protected int priority() {
      return 0;
    }
  }
}
