package dev.tandem.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.format.ProblemFiles;
import dev.tandem.oracle.Simulation;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import java.math.BigDecimal;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The shared cases that are about what a run claims, and when it ends. */
@Tag("extra")
@Tag("shared")
class SharedClaimsTest {
  private static Simulation of(String name) {
    return Simulation.of(ProblemFiles.read(Path.of("../../shared/cases", name + ".yaml"))).seed(1);
  }

  @ParameterizedTest
  @CsvSource({
    "y-penalty-1e15-decimals, 0.0003",
    "y-penalty-1e18-overflow, 1.3",
    "y-seconds-chain, 11700",
    "y-seconds-soft-chain, 8100",
    "y-minutes-chain, 840",
    "ring-500, 40",
    "y-duplex-penalty, 0"
  })
  void autoProvesTheOptimum(String name, BigDecimal optimum) {
    Result result = of(name).algorithm("auto").solve();
    assertThat(result.cost().value()).isEqualTo(optimum);
    assertThat(result.cost().violations()).isZero();
    assertThat(result.optimality()).isEqualTo("optimal");
  }

  @ParameterizedTest
  @ValueSource(strings = {"y-seconds-chain", "y-minutes-chain"})
  void theDefaultAlgorithmEnds(String name) {
    Result result = of(name).solve();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.optimality()).isEqualTo("2-opt");
  }

  @Test
  void aVeryLongClauseIsSatisfied() {
    Path file = Path.of("../../shared/cases/clause3000.cnf");
    Result result = Simulation.of(ProblemFiles.read(file)).algorithm("auto").solve();
    assertThat(result.cost().value()).isZero();
    assertThat(result.cost().violations()).isZero();
  }

  @Test
  void aShortfallHasNoNegativeBound() {
    Result result = of("y-shortfall-bound").algorithm("auto").rounds(30).solve();
    assertThat(result.cost().value()).isEqualTo("3");
    assertThat(result.bound().orElseThrow()).isBetween(BigDecimal.ZERO, result.cost().value());
  }

  @Test
  void aSmallInfeasibleProblemIsGivenUpSoon() {
    Result result = of("infeasible-7").algorithm("auto").param("exact", "no").solve();
    assertThat(result.cost()).isEqualTo(of("infeasible-7").algorithm("dpop").solve().cost());
    assertThat(result.end().rounds()).isLessThan(100);
  }
}
