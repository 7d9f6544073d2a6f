package dev.tandem.discovery;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.cluster.NodeSource;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.InputException;
import dev.tandem.stream.Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Security;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.apiguardian.api.API;

/** Ways to find nodes that are asked again after each fault, and so find replacements too. */
@API(status = INTERNAL)
public final class Discovery {
  private Discovery() {}

  /**
   * A node at each address of a name, such as a headless Service's, on the given port. See also
   * {@link #shortenDnsCaches}.
   *
   * @param wanted how many must answer before a run starts
   */
  public static NodeSource dns(Address name, int wanted) {
    return new NodeLookup(name.host(), wanted, List.of(), () -> resolve(name));
  }

  private static List<String> resolve(Address name) {
    try {
      return Arrays.stream(InetAddress.getAllByName(name.host()))
          .map(ip -> new Address(ip.getHostAddress(), name.port()).toString())
          .distinct()
          .sorted()
          .toList();
    } catch (UnknownHostException e) {
      throw new InputException("the name " + name.host() + " has no address", e);
    }
  }

  /**
   * Has the whole JVM remember DNS answers for 1 s and failures not at all, instead of for 30 s and
   * 10 s. It has no effect after the JVM's first lookup.
   */
  public static void shortenDnsCaches() {
    Security.setProperty("networkaddress.cache.ttl", "1");
    Security.setProperty("networkaddress.cache.negative.ttl", "0");
  }

  /**
   * The nodes in a file, one {@code HOST:PORT} a line, with {@code #} comments.
   *
   * @param wanted how many must answer before a run starts; if absent, all that it lists now
   */
  public static NodeSource file(Path file, OptionalInt wanted) {
    List<String> first = read(file);
    if (first.isEmpty() && wanted.isEmpty()) {
      throw new InputException(file + ": lists no node. Write one HOST:PORT on each line");
    }
    // A pipe has nothing to say a second time.
    boolean rereadable = Files.isRegularFile(file);
    return new NodeLookup(
        file.toString(), wanted.orElse(first.size()), first, () -> rereadable ? read(file) : first);
  }

  private static List<String> read(Path path) {
    TextFile file = TextFile.open(path);
    List<String> lines = file.text().lines().toList();
    Set<String> addresses = new LinkedHashSet<>();
    for (int i = 0; i < lines.size(); i++) {
      String text = lines.get(i).replaceFirst("#.*", "").strip();
      try {
        if (!text.isEmpty() && !addresses.add(Address.parse(text).toString())) {
          throw new InputException("node " + text + " is listed twice");
        }
      } catch (InputException e) {
        throw file.locate(i + 1, e);
      }
    }
    return List.copyOf(addresses);
  }
}
