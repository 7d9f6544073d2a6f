package dev.tandem.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tandem.stream.Address;
import dev.tandem.transport.ConnectionDiagnosis;
import java.io.IOException;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/** A plaintext, read-only HTTP port for probes and scrapes. */
@API(status = INTERNAL)
public final class HttpPort implements AutoCloseable {
  /** An answer to a request. */
  public record Response(int status, String contentType, String text) {
    public static Response plain(int status, String line) {
      return new Response(status, "text/plain; charset=utf-8", line + "\n");
    }
  }

  /** The JDK's server takes its bounds from properties. Each connection can hold one thread. */
  private static final Map<String, String> BOUNDS =
      Map.of(
          "jdk.httpserver.maxConnections", "64",
          "sun.net.httpserver.maxReqTime", "10",
          "sun.net.httpserver.maxRspTime", "30");

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Function<HttpExchange, Response> pages;
  private final HttpServer server;
  private final Address address;

  /** Serves the pages by their exact paths. Port 0 picks a free one. */
  public HttpPort(Address listen, Map<String, Supplier<Response>> pages) {
    this(listen, byPath(Map.copyOf(pages)));
  }

  /** Answers each GET as {@code pages} says, which may also set headers. */
  public HttpPort(Address listen, Function<HttpExchange, Response> pages) {
    BOUNDS.forEach(System.getProperties()::putIfAbsent);
    this.pages = pages;
    try {
      server = HttpServer.create(listen.resolve(), 0);
    } catch (IOException e) {
      throw ConnectionDiagnosis.cannotListen(listen, e);
    }
    address = new Address(listen.host(), server.getAddress().getPort());
    server.createContext("/", this::answer);
    server.setExecutor(threads);
    server.start();
  }

  /** The page for a scrape in Prometheus's text format. */
  public static Map<String, Supplier<Response>> metricsPage(Supplier<String> scrape) {
    String format = "text/plain; version=0.0.4; charset=utf-8";
    return Map.of("/metrics", () -> new Response(200, format, scrape.get()));
  }

  public Address address() {
    return address;
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (!exchange.getRequestMethod().equals("GET")) {
        exchange.getResponseHeaders().set("Allow", "GET");
        exchange.sendResponseHeaders(405, -1);
        return;
      }
      Response page = pages.apply(exchange);
      byte[] body = page.text().getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", page.contentType());
      exchange.sendResponseHeaders(page.status(), body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private static Function<HttpExchange, Response> byPath(Map<String, Supplier<Response>> pages) {
    return exchange ->
        pages.getOrDefault(exchange.getRequestURI().getPath(), () -> notFound(pages)).get();
  }

  private static Response notFound(Map<String, Supplier<Response>> pages) {
    return Response.plain(
        404, "this port serves " + String.join(", ", new TreeSet<>(pages.keySet())));
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
