package dev.tandem.problem;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Huge penalties beside small decimals, against sums of the numbers that were written. */
class CompressionTest {
  private record Total(long violations, BigDecimal cost, long score) {}

  @ParameterizedTest
  @ValueSource(doubles = {1e15, 7e17, 999_999_999_999_999.0, 0x1p59, -1e18})
  void scoresKeepTheOrderOfTotalsAndReadBackExactly(double penalty) {
    for (int seed = 0; seed < 20; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Objective objective = seed % 2 == 0 ? Objective.MIN : Objective.MAX;
      ProblemBuilder builder = Problem.builder("p", objective);
      List.of("0", "1", "2", "3").forEach(name -> builder.variable(name, Domain.range(0, 2)));
      BigDecimal[][] written = new BigDecimal[4][9];
      int[] forbidden = new int[4];
      for (int link = 0; link < 4; link++) {
        BigDecimal[] costs = written[link];
        for (int cell = 0; cell < 9; cell++) {
          costs[cell] =
              cell % 4 == 0
                  ? new BigDecimal(penalty * (1 + random.nextInt(2)))
                  : BigDecimal.valueOf(random.nextInt(-99, 100), 4);
        }
        int never = random.nextInt(18);
        forbidden[link] = never;
        List<String> ends = List.of("" + link, "" + (link + 1) % 4);
        builder.constraint(
            "c",
            ends,
            v -> {
              int cell = (int) (3 * v.integer(ends.get(0)) + v.integer(ends.get(1)));
              return cell == never ? Double.POSITIVE_INFINITY : costs[cell].doubleValue();
            });
      }
      Problem problem = builder.build();
      assertThat(problem.notes()).isEmpty();
      List<Total> totals = new ArrayList<>();
      int[] values = new int[4];
      do {
        BigDecimal sum = BigDecimal.ZERO;
        long broken = 0;
        for (int link = 0; link < 4; link++) {
          int cell = 3 * values[link] + values[(link + 1) % 4];
          broken += cell == forbidden[link] ? 1 : 0;
          sum = cell == forbidden[link] ? sum : sum.add(written[link][cell]);
        }
        assertThat(problem.cost(values)).isEqualTo(new Cost(Decimals.trimmed(sum), broken));
        BigDecimal minimised = objective == Objective.MIN ? sum : sum.negate();
        Scoring scoring = problem.scoring();
        assertThat(scoring.scoreOf(minimised.movePointRight(scoring.scale()).toBigIntegerExact()))
            .isEqualTo(problem.score(values) - broken * scoring.hardWeight());
        totals.add(new Total(broken, minimised, problem.score(values)));
      } while (Tabulation.advance(values, new int[] {3, 3, 3, 3}));
      totals.sort(Comparator.comparingLong(Total::score));
      assertThat(totals)
          .isSortedAccordingTo(
              Comparator.comparingLong(Total::violations).thenComparing(Total::cost));
    }
  }
}
