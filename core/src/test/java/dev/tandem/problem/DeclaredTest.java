package dev.tandem.problem;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static dev.tandem.problem.CostFunction.FORBIDDEN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.oracle.RandomDeclared;
import dev.tandem.wire.FunctionCodec;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Each declared kind against its definition, on every tuple of small random functions. */
class DeclaredTest {
  private static <F> void forEveryTuple(
      BiFunction<SplittableRandom, int[], F> draw, BiConsumer<F, int[]> check) {
    forSeeds(
        200,
        seed -> {
          SplittableRandom random = new SplittableRandom(seed);
          int[] sizes = random.ints(random.nextInt(1, 6), 1, 4).toArray();
          F function = draw.apply(random, sizes);
          int[] tuple = new int[sizes.length];
          do {
            check.accept(function, tuple);
          } while (Tabulation.advance(tuple, sizes));
        });
  }

  @Test
  void onlyARunAtEitherEndMayBeShort() {
    forEveryTuple(
        RandomDeclared::runs,
        (runs, tuple) -> {
          String row =
              IntStream.range(0, tuple.length)
                  .mapToObj(i -> runs.members()[i][tuple[i]] ? "x" : ".")
                  .collect(Collectors.joining());
          boolean holds =
              Pattern.compile("x+")
                  .matcher(row)
                  .results()
                  .allMatch(
                      run ->
                          run.group().length() <= runs.atMost()
                              && (run.group().length() >= runs.atLeast()
                                  || run.start() == 0
                                  || run.end() == row.length()));
          assertThat(runs.cost(tuple)).isEqualTo(holds ? 0 : FORBIDDEN);
        });
  }

  @Test
  void noTimeHasMoreDemandThanCapacity() {
    forEveryTuple(
        RandomDeclared::cumulative,
        (tasks, tuple) -> {
          long[] load = new long[20];
          for (int task = 0; task < tuple.length; task++) {
            for (int i = 0; i < tasks.durations()[task]; i++) {
              load[(int) tasks.starts()[task][tuple[task]] + i] += tasks.demands()[task];
            }
          }
          boolean holds =
              LongStream.range(0, 20).allMatch(t -> load[(int) t] <= tasks.capacityAt(t));
          assertThat(tasks.cost(tuple)).isEqualTo(holds ? 0 : FORBIDDEN);
        });
  }

  @Test
  void everyCostIsWithinTheBoundsAndSurvivesTheWire() {
    forEveryTuple(
        (random, sizes) ->
            RandomDeclared.function(
                random, sizes, random.nextBoolean() ? Objective.MIN : Objective.MAX),
        (function, tuple) -> {
          long cost = function.cost(tuple);
          CostFunction.Bounds bounds = function.bounds();
          assertThat(
                  cost == FORBIDDEN ? bounds.hard() : cost >= bounds.min() && cost <= bounds.max())
              .isTrue();
          assertThat(cost != FORBIDDEN && function instanceof Sum sum && sum.isAlwaysInfinite())
              .isFalse();
          assertThat(FunctionCodec.decode(FunctionCodec.encode(function))).isEqualTo(function);
        });
  }
}
