package dev.tandem.cluster;

import static org.apiguardian.api.API.Status.STABLE;

import dev.tandem.problem.InputException;
import dev.tandem.stream.Address;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apiguardian.api.API;

/** Where a run finds its nodes. It is asked again and again while nodes are awaited. */
@API(status = STABLE)
public interface NodeSource {
  /** The {@code HOST:PORT} of every node that may exist now. */
  List<String> addresses();

  /** How many nodes a run uses. So many must answer before it first starts; any more are spares. */
  int wanted();

  /** Whether {@link #addresses} will never give any more than it does now. */
  @API(status = API.Status.INTERNAL)
  default boolean isComplete() {
    return false;
  }

  /** Why a node will never answer again, if that is known. */
  default Optional<String> obituary(String address) {
    return Optional.empty();
  }

  /** Why too few addresses may be known, for the message of a run that cannot find its nodes. */
  default Optional<String> shortage() {
    return Optional.empty();
  }

  /** A fixed list, all of which must answer. */
  static NodeSource of(List<String> addresses) {
    Set<String> seen = new HashSet<>();
    List<String> checked = addresses.stream().map(a -> Address.parse(a).toString()).toList();
    for (String address : checked) {
      if (!seen.add(address)) {
        throw new InputException("node " + address + " is listed twice");
      }
    }
    if (checked.isEmpty()) {
      throw new InputException("cluster mode needs nodes: give --cluster HOST:PORT,...");
    }
    return new NodeSource() {
      @Override
      public List<String> addresses() {
        return checked;
      }

      @Override
      public int wanted() {
        return checked.size();
      }

      @Override
      public boolean isComplete() {
        return true;
      }
    };
  }
}
