package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.host.HostObserver;
import dev.tandem.node.NodeServer;
import dev.tandem.stream.Address;
import dev.tandem.timeline.OpenedTrace;
import dev.tandem.timeline.OpenedTrace.Slice;
import dev.tandem.transport.Credentials;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraceFlagsTest {
  private static final String MARKUP = "<script>x</script>&";

  /** A ring of four variables, two of which have one owner. */
  private static final String RING =
      """
      name: ring
      objective: min
      domains: {d: {values: [0, 1, 2]}}
      variables:
        a: {domain: d, initial_value: 0}
        b: {domain: d, initial_value: 0}
        c: {domain: d, initial_value: 0}
        "%1$s": {domain: d, initial_value: 0}
      constraints:
        ab: {type: intention, function: 5 if a == b else a}
        bc: {type: intention, function: 5 if b == c else b}
        cx: {type: extensional, variables: [c, "%1$s"], default: 0, values: {7: 0 0 | 1 1 | 2 2}}
        xa: {type: extensional, variables: [a, "%1$s"], default: 0, values: {7: 0 0 | 1 1 | 2 2}}
      """
          .formatted(MARKUP);

  @TempDir Path folder;
  private Path problem;
  private Path trace;
  private Path out;

  @BeforeEach
  void writeProblem() throws IOException {
    problem = Files.writeString(folder.resolve("ring.yaml"), RING);
    trace = folder.resolve("traces/ring.json");
    out = folder.resolve("out");
    Files.writeString(
        folder.resolve("owners.yaml"),
        "distribution: {both: [a, b], c: [c], x: ['" + MARKUP + "']}");
  }

  private Tandem.Outcome solve(Object... flags) {
    List<Object> args =
        new ArrayList<>(
            List.of(
                "solve",
                problem,
                "--distribution",
                folder.resolve("owners.yaml"),
                "--seed=1",
                "--json"));
    args.addAll(List.of(flags));
    return Tandem.run(args.toArray());
  }

  private OpenedTrace open(Tandem.Outcome outcome) throws IOException {
    return new OpenedTrace(Files.readString(trace), outcome.out());
  }

  private String report() throws IOException {
    return Files.readString(out.resolve("report.html"));
  }

  private void assertTraces(String... flags) throws IOException {
    Tandem.Outcome outcome =
        solve(
            Stream.concat(Stream.of("--trace=" + trace, "--delay=uniform:2ms"), Stream.of(flags))
                .toArray());

    assertThat(outcome.status()).as(outcome.err()).isZero();
    OpenedTrace opened = open(outcome).assertAgreesWithResult(0.01);
    assertThat(opened.inCategory("handler").stream().map(Slice::track).distinct())
        .containsExactlyInAnyOrder("a (both)", "b (both)", "c", MARKUP + " (x)");
    assertThat(opened.slices).anyMatch(slice -> slice.args().has("same_owner"));
    assertThat(opened.arrows).isNotEmpty().noneMatch(arrow -> arrow.to().args().has("same_owner"));
    assertThat(opened.named("move (last improvement)")).hasSize(1);
    assertThat(outcome.json().get("assignment"))
        .isEqualTo(solve("--mode=sim").json().get("assignment"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--mode=sim", "--warm-up=50ms", "--nodes=2 --warm-up=0s"})
  void eachModeHasAnArrowForEachMessage(String flags) throws IOException {
    assertTraces(flags.split(" "));
  }

  @Test
  void soHasACluster() throws Exception {
    try (NodeServer one = node();
        NodeServer two = node()) {
      assertTraces(
          "--cluster=" + one.address() + "," + two.address(), "--warm-up=50ms", "--dilation=2");
    }
  }

  private static NodeServer node() {
    return new NodeServer(
        Address.parse("127.0.0.1:0"), "", Credentials.PLAINTEXT, HostObserver.NONE);
  }

  @Test
  void aPathThatCannotBeWrittenIsRefusedBeforeTheRun() throws IOException {
    List<Path> unwritable = List.of(problem.resolve("t.json"), folder.resolve("t".repeat(300)));
    for (Path path :
        List.of(
            folder,
            unwritable.get(0),
            unwritable.get(1),
            problem,
            folder.resolve("./owners.yaml"),
            out.resolve("result.json"))) {
      Tandem.Outcome outcome = solve("--mode=sim", "--out", out, "--trace", path);

      assertThat(outcome.status()).isEqualTo(unwritable.contains(path) ? 1 : 2);
      assertThat(outcome.out()).isEmpty();
      assertThat(outcome.err()).contains(path.toString());
    }
    assertThat(problem).hasContent(RING);
    assertThat(solve("--trace-limit=5").err()).contains("needs --trace");
    assertThat(solve("--trace", trace, "--trace-limit=0").err()).contains("must be from 1");
  }

  @Test
  void theUserIsToldWhenTheTraceIsFull() throws IOException {
    Tandem.Outcome outcome =
        solve("--mode=sim", "--trace", trace, "--trace-limit=12", "--out", out);

    assertThat(outcome.status()).isZero();
    assertThat(outcome.err()).contains("limit of 12 events; --trace-limit");
    assertThat(report())
        .contains(
            "limit of 12 events", "The chart shows " + open(outcome).arrows.size() + " of the run");
  }

  @Test
  void aRunThatFailsBeforeItStartsWritesAnEmptyTrace() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Tandem.Outcome outcome =
          solve(
              "--cluster=127.0.0.1:" + silent.getLocalPort(),
              "--wait=100ms",
              "--fault-timeout=100ms",
              "--trace",
              trace,
              "--out",
              out);

      assertThat(outcome.status()).isEqualTo(1);
      assertThat(open(outcome).assertAgreesWithResult(0).facts.get("status").asText())
          .isEqualTo("failed");
    }
  }

  @Test
  void theReportDrawsEachMessageAndCanBeDrawnAgain() throws IOException {
    Tandem.Outcome outcome =
        solve("--mode=sim", "--delay=uniform:2ms", "--trace", trace, "--out", out);
    String first = report();
    Files.delete(out.resolve("report.html"));
    Files.delete(trace);
    Commands.expect(0, "report", out);

    assertThat(report()).isEqualTo(first).doesNotContain("<script").contains("&lt;script&gt;x");
    assertThat(count("class='message ")).isEqualTo(outcome.json().get("end_messages").asLong());
    assertThat(count("class='message critical"))
        .isPositive()
        .isEqualTo(outcome.json().at("/critical_path/hops").asLong());

    solve("--mode=sim", "--out", out);
    assertThat(count("class='message ")).as("after a run with no trace").isZero();
  }

  private long count(String text) throws IOException {
    return Pattern.compile(text).matcher(report()).results().count();
  }

  @Test
  void aChartThatCannotBeReadLeavesTheRestOfTheReport() throws IOException {
    solve("--mode=sim", "--trace", trace, "--out", out);
    Path file = out.resolve("message-chart.json");
    String stored = Files.readString(file);

    for (String text :
        List.of(
            "",
            "[]",
            stored.substring(0, 90),
            stored.replace("\"format\":1", "\"format\":2"),
            stored.replace("\"to\":2", "\"to\":9"),
            stored.replace("\"nclo\"", "null"))) {
      Files.writeString(file, text);

      assertThat(Commands.expect(0, "report", out).err())
          .contains("could not be drawn", "message-chart.json");
      assertThat(report()).contains("could not be drawn", "Assignment");
    }
  }
}
