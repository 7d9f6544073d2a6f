package dev.tandem.host;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.proto.v1.Batch;
import dev.tandem.proto.v1.LinkAccepted;
import dev.tandem.shim.Shim;
import dev.tandem.stream.Inlet;
import dev.tandem.stream.Outlet;
import org.apiguardian.api.API;

/** Opens links to other nodes. */
@FunctionalInterface
@API(status = INTERNAL)
public interface LinkDialer {
  /** For a host that is the only node of its runs. */
  LinkDialer NONE =
      (address, shim, inlet) -> {
        throw new IllegalStateException("this node has no peers");
      };

  /** Returns at once with a link that delays through the shim. A failure closes the inlet. */
  Outlet<Batch> open(String address, Shim shim, Inlet<LinkAccepted> inlet);

  /** For a node with sockets, where a connection is worth sharing and keeping. */
  interface TwoWay extends LinkDialer {
    /** Like {@link #open}, but the other node's batches come back on the same stream. */
    Outlet<Batch> exchange(String address, Shim shim, Inlet<Batch> inlet);

    /** Has the next link to an address make a new connection, since the last may be broken. */
    void forget(String address);
  }
}
