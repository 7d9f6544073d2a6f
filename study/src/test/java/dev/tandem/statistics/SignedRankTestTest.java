package dev.tandem.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The comparison with SciPy is in .ci/steps/22-statistics.sh. */
class SignedRankTestTest {
  private static double rank(double[] differences, int index) {
    double size = Math.abs(differences[index]);
    long below =
        Arrays.stream(differences).filter(other -> other != 0 && Math.abs(other) < size).count();
    long equal = Arrays.stream(differences).filter(other -> Math.abs(other) == size).count();
    return size == 0 ? 0 : (double) below + (double) (equal + 1) / 2;
  }

  @Test
  void anExactPIsTheShareOfSignsThatAreAsExtreme() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      int spread = 1 + random.nextInt(30);
      double[] differences =
          random.ints(1 + random.nextInt(11), -spread, spread + 3).asDoubleStream().toArray();
      double[] ranks =
          IntStream.range(0, differences.length).mapToDouble(i -> rank(differences, i)).toArray();
      double seen =
          IntStream.range(0, ranks.length)
              .mapToDouble(i -> Math.signum(differences[i]) * ranks[i])
              .sum();
      double share =
          IntStream.range(0, 1 << ranks.length)
              .mapToDouble(
                  signs ->
                      IntStream.range(0, ranks.length)
                          .mapToDouble(i -> (signs >> i & 1) == 0 ? ranks[i] : -ranks[i])
                          .sum())
              .map(sum -> Math.abs(sum) >= Math.abs(seen) ? 1 : 0)
              .average()
              .orElseThrow();
      assertThat(SignedRankTest.of(differences).p())
          .as(Arrays.toString(differences))
          .isCloseTo(share, within(1e-12));
    }
  }

  @Test
  void manyEqualDifferencesMakeASignTest() {
    double[] differences =
        IntStream.range(0, 100).mapToDouble(i -> i < 40 ? 3 : i < 64 ? -3 : 0).toArray();
    // 40 against 24 is two deviations from even.
    assertThat(SignedRankTest.of(differences).p()).isCloseTo(0.0455003, within(1e-7));
  }

  @Test
  void holmStepsDownNeverFallsAndPassesOverTestsThatWereNotMade() {
    double[] adjusted = Holm.adjust(new double[] {0.04, Double.NaN, 0.01, 0.03, 0.6, 0.7});
    assertThat(adjusted[1]).isNaN();
    adjusted[1] = 0;
    assertThat(adjusted).containsExactly(new double[] {0.12, 0, 0.05, 0.12, 1, 1}, within(1e-12));
  }
}
