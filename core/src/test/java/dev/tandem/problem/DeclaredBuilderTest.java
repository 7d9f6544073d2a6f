package dev.tandem.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeclaredBuilderTest {
  private static final List<String> ALL = List.of("a", "b", "c");
  private static final double HARD = Double.POSITIVE_INFINITY;

  private static ProblemBuilder builder(Objective objective) {
    ProblemBuilder builder = Problem.builder("p", objective);
    ALL.forEach(name -> builder.variable(name, Domain.range(0, 3)));
    return builder;
  }

  private static void check(
      Objective objective, UnaryOperator<ProblemBuilder> declare, ToDoubleFunction<long[]> cost) {
    Problem declared = declare.apply(builder(objective)).build();
    Problem table =
        builder(objective)
            .constraint(
                "k", ALL, v -> cost.applyAsDouble(ALL.stream().mapToLong(v::integer).toArray()))
            .build();
    int[] tuple = new int[3];
    do {
      assertThat(declared.cost(tuple)).isEqualTo(table.cost(tuple));
    } while (Tabulation.advance(tuple, new int[] {4, 4, 4}));
  }

  @Test
  void aSumIsExactInDecimals() {
    check(
        Objective.MIN,
        b -> b.sum("k", sum -> sum.add(0.1, "a").add(0.2, "b").atMost(0.3)),
        v -> v[0] + 2 * v[1] <= 3 ? 0 : HARD);
    check(
        Objective.MAX,
        b ->
            b.sum(
                "k",
                sum ->
                    sum.count(ALL, 2)
                        .add(List.of("a"))
                        .add(List.of("b", "c"), v -> v.same("b", "c") ? 1 : 0)
                        .atLeast(2, 10)
                        .atMost(3, 0.5)),
        v -> {
          long load =
              IntStream.range(0, 3).filter(i -> v[i] == 2).count() + v[0] + (v[1] == v[2] ? 1 : 0);
          return -10 * Math.max(0, 2 - load) - 0.5 * (double) Math.max(0, load - 3);
        });
  }

  @Test
  void theHardTypesForbidWhatTheySay() {
    check(
        Objective.MIN,
        b -> b.allDifferent("k", ALL),
        v -> v[0] == v[1] || v[0] == v[2] || v[1] == v[2] ? HARD : 0);
    check(
        Objective.MIN,
        b -> b.runs("k", ALL, List.of(2, 3), 2, Integer.MAX_VALUE),
        v -> v[0] < 2 && v[1] >= 2 && v[2] < 2 ? HARD : 0);
    List<ResourceTask> tasks = List.of(new ResourceTask("a", 2, 1.5), new ResourceTask("b", 1, 2));
    ToDoubleFunction<long[]> apart = v -> v[1] == v[0] || v[1] == v[0] + 1 ? HARD : 0;
    check(Objective.MIN, b -> b.noOverlap("k", tasks), apart);
    check(Objective.MIN, b -> b.cumulative("k", tasks, 3.4), apart);
    check(
        Objective.MIN,
        b -> b.cumulative("k", tasks, List.of(4, 4, 3.5)),
        v -> v[0] > 1 || v[1] > 2 ? HARD : 0);
  }

  @Test
  void aSumMayHaveThousandsOfVariables() {
    List<String> items = IntStream.range(0, 3000).mapToObj(i -> "item" + i).toList();
    ProblemBuilder builder = Problem.builder("p", Objective.MIN);
    items.forEach(item -> builder.variable(item, Domain.of(false, true)));
    Problem problem = builder.sum("budget", sum -> sum.add(items).atMost(1000, 2)).build();
    assertThat(problem.cost(IntStream.range(0, 3000).map(i -> i % 2).toArray()))
        .isEqualTo(new Cost(BigDecimal.valueOf(1000), 0));
  }

  private static void refuses(Consumer<ProblemBuilder> call, String message) {
    assertThatThrownBy(() -> call.accept(builder(Objective.MIN).variable("s", Domain.of("x"))))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("constraint k")
        .hasMessageContaining(message);
  }

  @Test
  void aMistakeNamesItsConstraint() {
    refuses(b -> b.sum("k", sum -> sum.add(ALL)), "no limit");
    refuses(b -> b.sum("k", sum -> sum.add(1, "z")), "z is not a variable");
    refuses(b -> b.sum("k", sum -> sum.add(1, "s")), "reads s as a number");
    refuses(b -> b.sum("k", sum -> sum.count(ALL, 7)), "can take the value 7");
    refuses(b -> b.sum("k", sum -> sum.add(ALL, v -> HARD)), "can be infinite");
    refuses(b -> b.sum("k", sum -> sum.add(ALL).atLeast(2).atMost(1)), "swapped");
    refuses(b -> b.sum("k", sum -> sum.atLeast(2, -1)), "negative");
    refuses(b -> b.sum("k", sum -> sum.atLeast(Double.NaN)), "not a finite number");
    refuses(b -> b.runs("k", ALL, List.of("E"), 1, 2), "can take the value E");
    refuses(b -> b.allDifferent("k", List.of("a", "a")), "twice");
    refuses(b -> b.noOverlap("k", List.of(new ResourceTask("s", 1))), "whole numbers");
    refuses(b -> b.cumulative("k", List.of(new ResourceTask("a", -1)), 1), "negative");
  }
}
