package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.cli.Tandem.Outcome;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExamplesTest {
  @ParameterizedTest
  @CsvSource({"rota, 1, 2", "depot, 10, 5438", "shop, 1, 26"})
  void autoComesWithinOnePercentOfTheBestKnown(String name, int effort, double bestKnown) {
    String file = "../examples/" + name + ".yaml";

    Outcome solved =
        Tandem.run(
            "solve", file, "--algorithm=auto", "--param=effort=" + effort, "--seed=1", "--json");

    assertThat(solved.err()).isEmpty();
    assertThat(solved.json().get("violations").asInt()).isZero();
    assertThat(solved.json().get("cost").asDouble()).isBetween(bestKnown, 1.01 * bestKnown);
  }
}
