package dev.tandem.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.algorithm.MemoryPool;
import dev.tandem.generate.Family;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.Await;
import dev.tandem.problem.Problem;
import dev.tandem.run.Mode;
import dev.tandem.run.Status;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run that is stopped while it holds tables leaves their memory to the next. */
class TableMemoryTest {
  private static long freeBytes() {
    try (MemoryPool.Budget probe = MemoryPool.HEAP.open("probe")) {
      return probe.claim(1, Long.MAX_VALUE, Long.MAX_VALUE).roomIfRefused().orElseThrow();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sim", "embedded"})
  void aStoppedRunGivesItsMemoryBack(String mode) {
    Problem clique =
        new Recipe(
                Family.UNIFORM,
                13,
                OptionalDouble.of(1),
                OptionalDouble.empty(),
                OptionalInt.of(10))
            .generate(1);
    long before = freeBytes();

    Run run =
        Solver.of(clique)
            .algorithm("mb-dpop")
            .param("cells", "10000")
            .mode(Mode.parse(mode))
            .start();
    try {
      Await.until("the run to set memory aside", () -> freeBytes() < before);
    } finally {
      run.cancel();
    }

    assertThat(run.await().status()).isEqualTo(Status.INTERRUPTED);
    assertThat(freeBytes()).isEqualTo(before);
  }
}
