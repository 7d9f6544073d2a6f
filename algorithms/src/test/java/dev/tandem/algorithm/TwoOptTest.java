package dev.tandem.algorithm;

import static dev.tandem.oracle.Guarantees.forSeeds;

import dev.tandem.oracle.Guarantees;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TwoOptTest {
  /**
   * Lemmas 2 and 3 (neighbours stay idle), and Propositions 4 (monotone), 5 (live) and 6 (2-opt).
   */
  @Test
  void lamdls2HasThePapersProperties() {
    forSeeds(4000, seed -> Guarantees.assertKept(Algorithms.named("lamdls2"), order(seed), seed));
  }

  private static Map<String, String> order(long seed) {
    return Map.of("first-order", seed % 2 == 0 ? "index" : "seeded");
  }

  @Test
  void mgm2IsMonotoneAndEndsTwoOpt() {
    forSeeds(4000, seed -> Guarantees.assertKept(Algorithms.named("mgm2"), Map.of(), seed));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lamdls2", "mgm2"})
  void oneSeedGivesOneAssignmentUnderEveryDelay(String name) {
    Algorithm<?> algorithm = Algorithms.named(name);
    forSeeds(300, seed -> Guarantees.assertDelaysChangeNothing(algorithm, Map.of(), seed));
  }
}
