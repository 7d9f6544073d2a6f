package dev.tandem.format.network;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.run.Clock;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** The delays that a probe measured between nodes, and the network file that holds them. */
@API(status = INTERNAL)
public record MeasuredNetwork(List<String> nodes, List<MeasuredLink> links) {
  /**
   * One direction.
   *
   * @param nanos in the order in which they were measured
   * @param halved whether they are half of round trips, as the two nodes read different clocks
   */
  public record MeasuredLink(String from, String to, List<Long> nanos, boolean halved) {
    /** The least sample that so many percent of all are not above. */
    public long percentile(int percent) {
      return nanos.stream()
          .sorted()
          .toList()
          .get(Math.max(0, (percent * nanos.size() + 99) / 100 - 1));
    }
  }

  public void write(Writer out) throws IOException {
    out.write(
        """
        # Measured by 'tandem probe'. Agents are placed on these nodes as a run on them places them.
        format: %s
        default: none
        # The streams between nodes keep their order.
        fifo: true
        nodes:
        """
            .formatted(NetworkFile.FORMAT));
    for (String node : nodes) {
      out.write("  - " + quoted(node) + "\n");
    }
    out.write("links:\n");
    for (MeasuredLink link : links) {
      out.write("  - from: " + quoted(link.from()) + "\n    to: " + quoted(link.to()) + "\n");
      out.write(
          "    # Median "
              + millis(link.percentile(50))
              + " ms, "
              + (link.halved() ? "half the round trip" : "one way")
              + ".\n");
      String samples =
          link.nanos().stream().map(MeasuredNetwork::millis).collect(Collectors.joining(", "));
      out.write("    delay: {unit: ms, samples: [" + samples + "]}\n");
    }
  }

  private static String quoted(String address) {
    return "'" + address.replace("'", "''") + "'";
  }

  private static String millis(long nanos) {
    return Clock.TIME.report(nanos).toPlainString();
  }
}
