package dev.tandem.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.api.Solver;
import dev.tandem.api.Trials;
import dev.tandem.cluster.Cluster;
import dev.tandem.cluster.NodeSource;
import dev.tandem.oracle.Await;
import dev.tandem.problem.InputException;
import dev.tandem.run.Result;
import dev.tandem.stream.Address;
import dev.tandem.transport.Credentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiscoveryTest {
  @TempDir Path folder;

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("nodes.txt"), text);
  }

  @Test
  void aFileIsReadAgainAndItsLastGoodListIsKept() throws IOException {
    Path file = write("\uFEFF# rack 1\r\na:1\r\n\r\n  [::1]:2  # spare\r\n");
    NodeSource source = Discovery.file(file, OptionalInt.empty());
    assertThat(source.addresses()).containsExactly("a:1", "[::1]:2");
    write("b:3\n");
    Await.until("the new list", () -> source.addresses().equals(List.of("b:3")));
    assertThat(source.wanted()).isEqualTo(2);
    Files.delete(file);
    Await.until(
        "the failure",
        () -> !source.addresses().isEmpty() && source.shortage().orElse("").contains("no such"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a:1", "b", "b:65536", "::1:7000", "[1:2]:7000", "a..b:1", "1.2.3.999:1"})
  void aBadLineIsNamed(String line) throws IOException {
    Path file = write("a:1\n" + line + "\n");
    assertThatThrownBy(() -> Discovery.file(file, OptionalInt.empty()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("nodes.txt:2: ");
  }

  @Test
  void anIpv6AnswerCanBeDialled() {
    NodeSource source = Discovery.dns(Address.parse("[::1]:7000"), 1);
    Await.until("an answer", () -> !source.addresses().isEmpty());
    assertThat(Address.parse(source.addresses().get(0)))
        .isEqualTo(new Address("0:0:0:0:0:0:0:1", 7000));
  }

  @Test
  void aLookupThatHangsHoldsNobodyUpAndIsNamed() {
    CompletableFuture<List<String>> answer = new CompletableFuture<>();
    AtomicInteger asked = new AtomicInteger();
    NodeSource source =
        new NodeLookup(
            "nodes.test",
            2,
            List.of(),
            () -> {
              asked.incrementAndGet();
              return answer.join();
            });
    Cluster cluster = Cluster.of(source, Credentials.PLAINTEXT).withWait(Duration.ofMillis(600));
    Result result = Solver.of(Trials.problem(4, 1)).on(cluster).solve();
    assertThat(result.ending().error().orElseThrow())
        .hasMessageContaining("0 of 2 nodes answered; looking up nodes.test gave no answer");
    assertThat(asked).hasValueLessThanOrEqualTo(1);

    answer.complete(List.of("a:1"));
    Await.until("the answer", () -> source.shortage().orElseThrow().endsWith("lists only 1"));
  }
}
