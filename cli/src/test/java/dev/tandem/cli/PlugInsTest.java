package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.cli.Tandem.Outcome;
import dev.tandem.cli.Tandem.Running;
import dev.tandem.oracle.Javac;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the author of a faulty plug-in is told, on real JVMs. */
class PlugInsTest {
  private static final String MAIN = Main.class.getName();

  /**
   * Agent 0 computes, sleeps and then greets its neighbour, and all that is no deadlock. What the
   * neighbour does next depends on the size of its domain.
   */
  private static final String SOURCE =
      """
      package example;
      import com.google.protobuf.*;
      import dev.tandem.algorithm.*;
      import dev.tandem.local.*;
      public class Faulty implements Algorithm<Int32Value> {
        public String name() { return "faulty"; }
        public String summary() { return "BUILD"; }
        public Guarantee guarantee(Parameters p) { return new Guarantee(false, 0); }
        public Parser<Int32Value> parser() { return Int32Value.parser(); }
        public Agent<Int32Value> newAgent(
            LocalProblem local, int value, Parameters p, Context<Int32Value> context) {
          return new Agent<>() {
            public void start() {
              if (local.id() == 0) { context.beginRound(1); context.wakeAfter(250_000); }
              if (local.degree() == 0) context.finish();
            }
            public void wake() {
              for (long end = System.nanoTime() + 250_000_000; System.nanoTime() < end; ) {
                Preemption.point();
              }
              context.beginRound(2);
              context.broadcast(Int32Value.of(7));
            }
            public void receive(int slot, Int32Value message) {
              context.beginRound(1);
              System.out.println("heard " + message.getValue() + " with " + local.size());
              if (local.size() == 3) {
                for (int i = 0; i < 10_000; i++) System.err.println("chatter chatter chatter");
                giveUp();
              }
            }
            private void giveUp() { throw new IllegalStateException("no way", new Exception("the root")); }
          };
        }
      }
      """;

  @TempDir static Path folder;
  private static Path first;

  @BeforeAll
  static void compile() throws IOException {
    first = build("first");
  }

  private static Path build(String name) throws IOException {
    Path classes = folder.resolve(name);
    Path services = Files.createDirectories(classes.resolve("META-INF/services"));
    Files.writeString(services.resolve("dev.tandem.algorithm.Algorithm"), "example.Faulty\n");
    Javac.compile(
        classes, Files.writeString(folder.resolve("Faulty.java"), SOURCE.replace("BUILD", name)));
    return classes;
  }

  private static Outcome solve(Path build, int values, String... flags) throws Exception {
    String yaml =
        """
        name: pair
        objective: min
        domains: {d: {values: ['1 .. %d']}}
        variables: {ana: {domain: d}, ben: {domain: d}, loner: {domain: d}}
        constraints: {c: {type: intention, function: ana + ben}}
        """;
    Path problem = Files.writeString(folder.resolve("pair.yaml"), yaml.formatted(values));
    List<Object> args = new ArrayList<>(List.of("solve", problem, "--algorithm=faulty"));
    args.addAll(List.of("--delay=constant:250ms", "--warm-up=0s"));
    args.addAll(List.of(flags));
    try (Running command = Tandem.start(folder, hosts(), List.of(build), MAIN, args.toArray())) {
      return command.await();
    }
  }

  private static List<String> hosts() throws IOException {
    Path file = Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost my_node_1\n");
    return List.of("-Djdk.net.hosts.file=" + file);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--mode=sim", "--mode=embedded", "--nodes=2"})
  void aDeadlockNamesTheAgentsThatWait(String mode) throws Exception {
    Outcome outcome = solve(first, 2, mode);

    assertThat(outcome.err())
        .contains("faulty is deadlocked", "Waiting: ben in round 1, ana in round 2")
        .doesNotContain("loner");
    assertThat(outcome.out() + outcome.err()).contains("heard 7 with 2");
    assertThat(outcome.status()).isEqualTo(1);
  }

  @Test
  void theSimulatorShowsTheStackTrace() throws Exception {
    assertThat(solve(first, 3, "--mode=sim").err())
        .contains("\tat example.Faulty$1.giveUp(", "Caused by: java.lang.Exception: the root");
  }

  @Test
  void nodesSendPrintsAndTracesAndRefuseAnotherBuild() throws Exception {
    Path tls = folder.resolve("tls");
    assertThat(Tandem.run("certs", "--out", tls).status()).isZero();
    try (Running one = node(tls);
        Running two = node(tls)) {
      String name = addressOf(one);
      String[] flags = {
        "--cluster=" + name + "," + addressOf(two), "--tls=" + tls.resolve("orchestrator"), "--json"
      };

      Outcome thrown = solve(first, 3, flags);

      assertThat(thrown.err())
          .containsPattern("node my_node_1:\\d+: heard 7 with 3")
          .contains("KB are left out", "\tat example.Faulty$1.giveUp(", "Caused by: java.lang.Exc")
          .hasSizeLessThan(200_000);
      assertThat(thrown.json().get("error").asText()).contains("no way, at example.Faulty$1");
      assertThat(thrown.json().get("stack_trace").asText()).contains("Faulty$1.receive(");

      flags[0] = "--cluster=" + name;
      assertThat(solve(build("second"), 2, flags).err())
          .contains("node " + name + " refuses the run: it has another build of faulty");
    }
  }

  private static Running node(Path tls) throws IOException {
    return Tandem.start(
        folder,
        hosts(),
        List.of(first),
        MAIN,
        "node",
        "--listen=127.0.0.1:0",
        "--tls=" + tls.resolve("node"));
  }

  /** By a name with an underscore, as Compose gives its containers. */
  private static String addressOf(Running node) throws Exception {
    Pattern listening = Pattern.compile("listening on 127\\.0\\.0\\.1(:\\d+)\\s");
    Tandem.until("a node listens", () -> listening.matcher(Files.readString(node.out())).find());
    String said = Files.readString(node.out());
    return "my_node_1" + listening.matcher(said).results().findFirst().orElseThrow().group(1);
  }
}
