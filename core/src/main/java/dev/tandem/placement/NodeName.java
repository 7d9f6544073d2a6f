package dev.tandem.placement;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.InputException;
import org.apiguardian.api.API;

/** How a placement names one node, or all with a label. */
@API(status = INTERNAL)
public sealed interface NodeName {
  /** The node at this place in the list of nodes, from 0. */
  record ByIndex(int index) implements NodeName {
    @Override
    public String toString() {
      return "node " + index;
    }
  }

  /** The node that is dialled at this {@code HOST:PORT}, or advertises it. */
  record ByAddress(String address) implements NodeName {
    @Override
    public String toString() {
      return "node " + address;
    }
  }

  /** Creating one checks that it can be taken for neither an index nor an address. */
  record ByLabel(String label) implements NodeName {
    public ByLabel {
      if (!label.matches("(?![0-9]+$)[A-Za-z0-9][A-Za-z0-9._-]{0,62}")) {
        throw new InputException(
            "'%.70s' is not a label. Use up to 63 letters, digits, '.', '_' and '-', such as eu-west, and not digits alone"
                .formatted(label.replaceAll("\\p{Cc}", " ")));
      }
    }

    @Override
    public String toString() {
      return "the label " + label;
    }
  }
}
