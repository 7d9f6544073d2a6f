package dev.tandem.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.oracle.Rally;
import dev.tandem.oracle.Simulation;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BoundsTest {
  /** Two agents apart from a constant: 10 at the start, 7 with a = 1, and 5 with b = 1 as well. */
  private static Problem problem(Objective objective) {
    int sign = objective == Objective.MIN ? 1 : -1;
    return Problem.builder("apart", objective)
        .variable("a", Domain.range(0, 2))
        .variable("b", Domain.range(0, 1))
        .initial("a", 0)
        .initial("b", 0)
        .constraint("fixed", List.of(), v -> sign * 5)
        .constraint("a", List.of("a"), v -> v.number("a") == 1 ? 0 : sign * 3)
        .constraint("b", List.of("b"), v -> v.number("b") == 1 ? 0 : sign * 2)
        .build();
  }

  private static RunPlan plan(Problem problem) {
    return Simulation.of(problem).algorithm(new Rally(1)).rounds(1).solve().plan();
  }

  private static Result result(RunPlan plan, Cut cut) {
    return new Result(
        plan, cut, Ending.withoutNodes(Status.LIMIT, Optional.empty(), 9, Duration.ZERO));
  }

  @ParameterizedTest
  @EnumSource(Objective.class)
  void theWholeHasABoundOnceEveryComponentHasAndIsOptimalOnceItIsMet(Objective objective) {
    RunPlan plan = plan(problem(objective));
    Cut cut = new Cut(plan, unused -> {});
    cut.proved(0, 0);
    assertThat(result(plan, cut).bound()).isEmpty();

    cut.proved(1, 0);
    cut.proved(1, -4);
    cut.move(1, new int[] {0}, new int[] {1});
    BigDecimal five = BigDecimal.valueOf(objective == Objective.MIN ? 5 : -5);
    assertThat(result(plan, cut).bound()).contains(five);
    assertThat(result(plan, cut).optimality()).isEqualTo("none");
    assertThat(cut.isCertified()).isFalse();

    cut.move(2, new int[] {1}, new int[] {1});
    assertThat(result(plan, cut).optimality()).isEqualTo("optimal");
    assertThat(cut.isCertified()).isTrue();
  }

  @Test
  void aComponentThatMeetsItsBoundKeepsItsValues() {
    Cut cut = new Cut(plan(problem(Objective.MIN)), unused -> {});
    cut.move(1, new int[] {0}, new int[] {1});
    cut.proved(0, 0);
    cut.move(2, new int[] {0}, new int[] {2});
    assertThat(cut.valueOf(0)).isEqualTo(1);
    assertThat(cut.last().score()).isEqualTo(7);
  }

  @Test
  void aBoundThatAnAssignmentPassesFailsTheRunAndIsNotReported() {
    RunPlan plan = plan(problem(Objective.MIN));
    Cut cut = new Cut(plan, unused -> {});
    assertThatThrownBy(() -> cut.proved(0, 4)).isInstanceOf(RunFailure.class);

    cut.proved(0, 3);
    cut.proved(1, 2);
    assertThatThrownBy(() -> cut.move(1, new int[] {0}, new int[] {1}))
        .isInstanceOf(RunFailure.class);
    assertThat(result(plan, cut).bound()).isEmpty();
    assertThat(result(plan, cut).optimality()).isNotEqualTo("optimal");
  }

  @Test
  void aBoundOfABrokenHardConstraintProvesThatNothingIsFeasible() {
    Problem problem =
        Problem.builder("never", Objective.MIN)
            .variable("a", Domain.range(0, 1))
            .initial("a", 0)
            .require("never", List.of("a"), v -> false)
            .require("one", List.of("a"), v -> v.number("a") == 1)
            .build();
    RunPlan plan = plan(problem);
    Cut cut = new Cut(plan, unused -> {});
    cut.proved(0, problem.scoring().hardWeight());
    assertThat(result(plan, cut).leastViolations()).isEqualTo(1);
    assertThat(result(plan, cut).bound()).isEmpty();

    cut.move(1, new int[] {0}, new int[] {1});
    assertThat(result(plan, cut).bound()).contains(BigDecimal.ZERO);
    assertThat(result(plan, cut).optimality()).isEqualTo("optimal");
  }
}
