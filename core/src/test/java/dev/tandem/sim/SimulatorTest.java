package dev.tandem.sim;

import static dev.tandem.oracle.Rally.OPERATIONS_PER_HOP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.oracle.Rally;
import dev.tandem.oracle.Simulation;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.run.Accounting;
import dev.tandem.run.CriticalPath;
import dev.tandem.run.Result;
import dev.tandem.run.Snapshot;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Clocks and counts, worked out by hand for a rally of three hops. */
class SimulatorTest {
  private static final int WORK = 3 * OPERATIONS_PER_HOP;

  private static Simulation rally(String ownerOfY) {
    Problem problem =
        Problem.builder("pair", Objective.MIN)
            .variable("x", Domain.range(0, 1))
            .variable("y", Domain.range(0, 1))
            .initial("x", 0)
            .initial("y", 0)
            .owner("y", ownerOfY)
            .constraint("c", List.of("x", "y"), v -> 1 - v.number("y"))
            .build();
    return Simulation.of(problem).algorithm(new Rally(3)).seed(1);
  }

  @Test
  void logicOperationsAddUpAlongTheMessages() {
    Result result = rally("y").delay("constant:100").solve();
    Snapshot reached = result.reached();

    assertThat(reached.time()).isEqualTo(300 + WORK);
    assertThat(reached.messages()).isEqualTo(3);
    // x waits for two hops and y's work, and y for one hop more.
    assertThat(reached.idle()).isEqualTo(207 + 100 + 207);
    assertThat(result.criticalPath()).isEqualTo(new CriticalPath(3, 300, 0, WORK));
  }

  @Test
  void computationIsFreeOnAClockWithUnits() {
    assertThat(rally("y").delay("constant:5ms").solve().reached().time()).isEqualTo(15_000_000);
  }

  @Test
  void variablesOfOneOwnerTalkWithoutDelayOrCount() {
    Result result = rally("x").delay("constant:100").solve();

    assertThat(result.reached().messages()).isZero();
    assertThat(result.criticalPath()).isEqualTo(new CriticalPath(0, 0, 0, WORK));
  }

  @Test
  void aMoveAfterTheLimitDoesNotCount() {
    Simulation rally = rally("y").delay("constant:100");

    assertThat(rally.timeout("320").solve().values()).containsExactly(0, 0);
    assertThat(rally.timeout("321").solve().values()).containsExactly(0, 1);
  }

  @Test
  void theAuthorsAlsoChargeForEachMessageReceived() {
    Result result = rally("y").accounting(Accounting.AUTHORS).delay("constant:100").solve();

    assertThat(result.criticalPath()).isEqualTo(new CriticalPath(3, 300, 0, WORK + 3 * 2));
  }
}
