package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.cli.Tandem.Outcome;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExamplesTest {
  @ParameterizedTest
  @CsvSource({"rota, 2", "depot, 5438", "shop, 26"})
  void autoComesWithinOnePercentOfTheBestKnown(String name, double bestKnown) {
    String file = "../examples/" + name + ".yaml";

    Outcome solved =
        Tandem.run("solve", file, "--algorithm=auto", "--mode=sim", "--seed=1", "--json");

    assertThat(solved.err()).isEmpty();
    assertThat(solved.json().get("violations").asInt()).isZero();
    assertThat(solved.json().get("cost").asDouble()).isBetween(bestKnown, 1.01 * bestKnown);
  }
}
