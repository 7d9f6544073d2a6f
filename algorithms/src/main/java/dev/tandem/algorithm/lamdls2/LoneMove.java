package dev.tandem.algorithm.lamdls2;

import dev.tandem.local.Factor;
import dev.tandem.local.LocalProblem;
import dev.tandem.local.View;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** How an agent chooses a value on its own, with the two habits of the authors' simulator. */
final class LoneMove {
  private LoneMove() {}

  /**
   * The first value with the lowest score. If the current one is as good, it is kept; or with
   * {@code takesTies}, left for the first other that is.
   */
  static int choose(long[] scores, int current, boolean takesTies) {
    int best = current;
    for (int value = 0; value < scores.length; value++) {
      if (scores[value] < scores[best]
          || (takesTies && best == current && scores[value] == scores[best])) {
        best = value;
      }
    }
    return best;
  }

  /** The score of each value, in only those constraints whose other agents have all been heard. */
  static long[] scoresAmongHeard(LocalProblem local, View view, IntPredicate isHeard) {
    long[] scores = Factor.unary(local);
    long[] row = new long[scores.length];
    for (Factor factor : Factor.of(local)) {
      int[] slots = IntStream.range(0, factor.others()).map(factor::slot).toArray();
      if (IntStream.of(slots).allMatch(isHeard)) {
        factor.row(IntStream.of(slots).map(view::neighborValue).toArray(), row);
        Arrays.setAll(scores, value -> scores[value] + row[value]);
      }
    }
    return scores;
  }
}
