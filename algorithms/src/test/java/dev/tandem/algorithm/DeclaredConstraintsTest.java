package dev.tandem.algorithm;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomDeclared;
import dev.tandem.problem.Problem;
import dev.tandem.run.Result;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every algorithm keeps its guarantee on sums, runs, resources and all-differents. */
class DeclaredConstraintsTest {
  static Stream<String> algorithms() {
    return Algorithms.all().stream().map(Algorithm::name).filter(name -> !name.equals("auto"));
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void keepsItsGuarantee(String name) {
    forSeeds(
        25,
        seed -> {
          Problem problem = RandomDeclared.problem(seed, 4 + (int) seed % 4);
          Result result =
              Guarantees.assertKept(
                  problem, Algorithms.named(name), Map.of(), Guarantees.network(seed), seed);

          Guarantees.assertProofsHold(result, BruteForce.optimum(problem));
          if (result.plan().guarantee().exact()) {
            assertThat(result.optimality()).isEqualTo("optimal");
          }
        });
  }
}
