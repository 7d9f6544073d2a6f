package dev.tandem.stream;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.InputException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** A host and a port. An IPv6 host is written in brackets, and held without them. */
@API(status = INTERNAL)
public record Address(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(?:\\[([0-9A-Fa-f:.]+(?:%[\\w.-]+)?)]|([\\w.-]+)):([0-9]{1,5})");

  /** Reads {@code HOST:PORT}; throws {@link InputException}. */
  public static Address parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches() || Integer.parseInt(parts.group(3)) > 65535) {
      throw new InputException(
          "'"
              + text
              + "' is not an address. Write HOST:PORT, such as 127.0.0.1:7000 or [::1]:7000");
    }
    String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
    Address address = new Address(host, Integer.parseInt(parts.group(3)));
    try {
      // URI takes no underscore, though resolvers and containers do.
      new URI("//" + address.toString().replace('_', 'x')).parseServerAuthority();
    } catch (URISyntaxException e) {
      throw new InputException(
          "'%s' is neither an IP address nor a host name of letters, digits, hyphens and underscores"
              .formatted(host),
          e);
    }
    return address;
  }

  /** Looks the host up, in order to listen on it; throws {@link InputException}. */
  public InetSocketAddress resolve() {
    InetSocketAddress socket = new InetSocketAddress(host, port);
    if (socket.isUnresolved()) {
      throw new InputException("cannot listen on " + this + ": the host name is unknown");
    }
    return socket;
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
