package dev.tandem.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.host.HostObserver;
import dev.tandem.node.NodeServer;
import dev.tandem.oracle.Await;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import dev.tandem.stream.Address;
import dev.tandem.transport.Credentials;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every search here would take days, so a test ends only if the stop takes effect within one. */
class LongComputationTest {
  private static NodeServer node() {
    return new NodeServer(
        new Address("127.0.0.1", 0), "", Credentials.PLAINTEXT, HostObserver.NONE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamdls-ropt", "roda", "dalo"})
  void aTimeoutEndsAnEmbeddedRun(String algorithm) {
    Result result =
        Solver.of(RandomProblems.needle()).algorithm(algorithm).timeout("300ms").solve();

    assertThat(result.status()).isEqualTo(Status.LIMIT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sim", "embedded"})
  void soDoesCancelling(String mode) throws InterruptedException {
    Run run = Solver.of(RandomProblems.needle()).algorithm("roda").mode(Mode.parse(mode)).start();
    Thread.sleep(300);
    run.cancel();

    assertThat(run.await().status()).isEqualTo(Status.INTERRUPTED);
  }

  @Test
  void nodesThatComputeAreNotFrozenAndAreFreeAfterwards() {
    try (NodeServer one = node();
        NodeServer two = node()) {
      List<String> addresses = List.of(one.address().toString(), two.address().toString());

      Result result =
          Solver.of(RandomProblems.needle())
              .algorithm("roda")
              .cluster(addresses)
              .faultTimeout(Duration.ofSeconds(3))
              .timeout("5s")
              .solve();

      assertThat(result.status()).isEqualTo(Status.LIMIT);
      assertThat(result.ending().faults()).isEmpty();
      Await.until(
          "the nodes to be free",
          () ->
              Solver.of(Trials.problem(8, 1)).cluster(addresses).solve().status()
                  == Status.CONVERGED);
    }
  }
}
