package dev.tandem.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tandem.api.Solver;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.problem.Problem;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.run.Snapshot;
import dev.tandem.stream.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveServerTest {
  private static final Problem PROBLEM = new Recipe(Family.UNIFORM, 20).generate(1);

  private final LiveServer server = new LiveServer(new Address("127.0.0.1", 0));

  @AfterEach
  void close() {
    server.close();
  }

  private Socket send(String request, String host) throws IOException {
    Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort());
    socket
        .getOutputStream()
        .write(
            (request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                .getBytes(UTF_8));
    return socket;
  }

  private String ask(String request, String host) throws IOException {
    try (Socket socket = send(request, host)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private JsonNode state(int known) throws IOException {
    String answer = ask("GET /state?viewer=a&known=" + known, "localhost");
    ask("GET /leave?viewer=a", "localhost");
    return new ObjectMapper().readTree(answer.substring(answer.indexOf("\r\n\r\n")));
  }

  @ParameterizedTest
  @CsvSource({
    "GET /, localhost:9, 200", "GET /, LOCALHOST, 200", "GET /d3.min.js, 127.0.0.1:80, 200",
        "GET /live.js, [::1]:80, 200",
    "GET /, other.example, 403", "GET /state?viewer=a, localhost.other.example:80, 403",
        "GET /state?viewer=a, 127.0.0.1.other.example, 403", "GET /, '', 403",
    "POST /state?viewer=a, localhost, 405", "GET /LiveServer.class, localhost, 404",
        "GET /state, localhost, 400", "GET /state?viewer=a&known=x, localhost, 400"
  })
  void onlyItsOwnFilesAreReadAndOnlyUnderItsOwnNames(String request, String host, int status)
      throws IOException {
    assertThat(ask(request, host)).startsWith("HTTP/1.1 " + status);
  }

  @Test
  void thePageMayLoadNothingFromElsewhere() throws IOException {
    assertThat(ask("GET /", "localhost"))
        .contains("default-src 'none'; script-src 'self';")
        .doesNotContain("unsafe-", "http:", "https:");
  }

  @ParameterizedTest
  @CsvSource({"sim, lamdls2", "sim, dsa", "sim, dpop", "embedded, mgm2"})
  void theLastStateIsTheResult(String mode, String algorithm) throws IOException {
    Problem problem =
        algorithm.equals("dpop") ? new Recipe(Family.UNIFORM, 8).generate(1) : PROBLEM;
    Solver solver =
        Solver.of(problem)
            .mode(Mode.parse(mode))
            .algorithm(algorithm)
            .delay("uniform:1ms")
            .warmUp("0s")
            .seed(1);
    Result result = server.board().follow(solver, "").solve();
    JsonNode state = state(0);
    JsonNode run = state.get("run");
    assertThat(run.get("phase").asText()).isEqualTo(result.status().toString());
    assertThat(run.get("cost").asText()).isEqualTo(result.cost().value().toPlainString());
    assertThat(run.get("curve").findValuesAsText("cost"))
        .isEqualTo(
            result.curve().stream()
                .map(row -> result.costOf(row).value().toPlainString())
                .toList());
    assertThat(run.get("curve").findValuesAsText("best"))
        .last()
        .isEqualTo(run.get("cost").asText());
    assertThat(run.get("nodes")).hasSameSizeAs(result.ending().nodes());
    assertThat(run.get("inFlight").findValues("messages")).anyMatch(count -> count.asInt() > 0);
    int[] start = result.plan().start();
    for (int id = 0; id < start.length; id++) {
      Object value = result.assignment().get(state.at("/shape/names/" + id).asText());
      assertThat(run.at("/palette/" + run.at("/values/" + id) + "/1").asText())
          .isEqualTo(value.toString());
      assertThat(run.at("/moves/" + id).asInt())
          .isGreaterThanOrEqualTo(start[id] == result.values()[id] ? 0 : 1);
    }
    assertThat(state(state.get("number").asInt()).has("shape")).isFalse();
  }

  @Test
  @SuppressWarnings("try") // The sockets are only there to be stuck.
  void aRunEndsThoughItsBrowsersAreStuck() throws IOException {
    try (Socket unread = send("GET /d3.min.js", "localhost");
        Socket silent =
            new Socket(InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort())) {
      Solver solver = Solver.of(PROBLEM).mode(Mode.SIM).seed(1);
      List<Snapshot> unwatched = solver.solve().curve();
      assertThat(server.board().follow(solver, "").solve().curve()).isEqualTo(unwatched);
      assertThat(state(0).at("/run/phase").asText()).isEqualTo("converged");
    }
  }

  @Test
  void aLongSeriesKeepsItsEndsAndAnEvenSample() {
    ThinnedSeries<Integer> series = new ThinnedSeries<>(4);
    IntStream.range(0, 15).forEach(series::add);
    assertThat(series.points()).containsExactly(0, 4, 8, 12, 14);
    IntStream.range(15, 17).forEach(series::add);
    assertThat(series.points()).containsExactly(0, 8, 16);
  }
}
