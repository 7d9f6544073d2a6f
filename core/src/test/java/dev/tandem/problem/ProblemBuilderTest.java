package dev.tandem.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProblemBuilderTest {
  private final ProblemBuilder builder =
      Problem.builder("home", Objective.MIN)
          .variable("washer", Domain.range(1, 3))
          .variable("dryer", Domain.range(1, 3))
          .variable("mode", Domain.of("eco", "fast"));

  @Test
  void lambdasBecomeExactCosts() {
    Problem problem =
        builder
            .owner("washer", "cellar")
            .initial("mode", "fast")
            .constraint(
                "price",
                List.of("washer", "mode"),
                v -> v.text("mode").equals("eco") ? 0.1 * v.number("washer") : 2)
            .require(
                "order", List.of("washer", "dryer"), v -> v.integer("washer") < v.integer("dryer"))
            .constraint("peak", List.of("washer", "dryer"), v -> v.same("washer", "dryer") ? 10 : 0)
            .build();
    assertThat(problem.cost(new int[] {2, 2, 0})).isEqualTo(new Cost(new BigDecimal("10.3"), 1));
    assertThat(problem.cost(new int[] {0, 1, 1})).isEqualTo(new Cost(new BigDecimal("2"), 0));
    assertThat(problem.variables().get(0).owner()).isEqualTo("cellar");
    assertThat(problem.variables().get(2).initial()).hasValue(1);
    assertThat(problem.notes()).isEmpty();
  }

  @Test
  void roundingIsNoted() {
    Problem problem =
        builder.constraint("third", List.of("dryer"), v -> v.number("dryer") / 3).build();
    assertThat(problem.cost(new int[3]).value()).isEqualTo("0.333333333333");
    assertThat(problem.notes()).singleElement().asString().contains("rounded");
  }

  @Test
  void mistakesAreNamedAtTheCall() {
    assertThatThrownBy(() -> builder.owner("oven", "a"))
        .hasMessageStartingWith("oven is not a variable");
    assertThatThrownBy(() -> builder.initial("dryer", 4))
        .hasMessage("4 is outside the domain of dryer");
    assertThatThrownBy(() -> builder.constraint("c", List.of("dryer"), v -> v.number("washer")))
        .hasMessage(
            "constraint c: when dryer = 1, it reads washer, which is not among its variables");
    assertThatThrownBy(() -> builder.constraint("c", List.of("dryer"), v -> Double.NaN))
        .hasMessageContaining("it gives NaN");
  }

  @Test
  void wholeCostsThatWouldOverflowAndLeaveNoGapAreRefused() {
    for (int i = 0; i < 150; i++) {
      double cost = Math.ceil(2e18 * Math.pow(0.7, i));
      builder.constraint("c", List.of("dryer"), v -> cost);
    }
    assertThatThrownBy(builder::build).hasMessageStartingWith("costs would overflow");
  }
}
