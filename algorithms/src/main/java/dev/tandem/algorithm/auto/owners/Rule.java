package dev.tandem.algorithm.auto.owners;

import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Runs;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.Sum;
import dev.tandem.problem.Tuples;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A constraint on one planner's variables alone.
 *
 * @param layers the layer of each position of the function
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Rule(int[] layers, CostFunction function) {
  private static final double MOST_STEPS = 2e6;

  /** With more edges in one layer, it would fit beside no other rule. */
  private static final double WIDEST_LAYER = 1e5;

  /** About the most steps that compiling it takes; infinite if its diagram may be too large. */
  double steps() {
    double values = IntStream.range(0, layers.length).map(function::size).average().orElse(1);
    if (function instanceof Runs runs && isInOrder()) {
      return (longest(runs) + 1.0) * values * (span() + 1);
    }
    double states = TermAutomaton.of(this).mostStates();
    // A function of a whole tuple takes about ten steps.
    double steps =
        states * values * (span() + 1)
            + (function instanceof Sum ? 0 : 10 * Tuples.count(function));
    boolean small =
        states <= Diagram.MOST_NODES && states * values <= WIDEST_LAYER && steps <= MOST_STEPS;
    return small ? steps : Double.POSITIVE_INFINITY;
  }

  /** The longest run that must be told from a longer one. */
  private static int longest(Runs runs) {
    return Math.min(runs.arity(), runs.atMost() >= runs.arity() ? runs.atLeast() : runs.atMost());
  }

  private boolean isInOrder() {
    return IntStream.range(1, layers.length).allMatch(i -> layers[i - 1] < layers[i]);
  }

  Diagram compile(int[] sizes, Scoring scoring) {
    int[] positions = new int[sizes.length];
    Arrays.fill(positions, -1);
    IntStream.range(0, layers.length).forEach(position -> positions[layers[position]] = position);
    Diagram.Automaton automaton =
        function instanceof Runs runs && isInOrder()
            ? of(runs, positions)
            : TermAutomaton.of(this).reading(positions, scoring);
    return Diagram.of(sizes, automaton, Long.MAX_VALUE).orElseThrow();
  }

  /** Its state is the length of the current run, as far as that matters. */
  private static Diagram.Automaton of(Runs runs, int[] positions) {
    int longest = longest(runs);
    return (layer, length, value) ->
        positions[layer] < 0
            ? length
            : Math.min(longest, runs.lengthAfter(positions[layer], (int) length, value));
  }

  long score(int[] row, Scoring scoring) {
    return scoring.score(function, cost(row));
  }

  long cost(int[] row) {
    return function.cost(Arrays.stream(layers).map(layer -> row[layer]).toArray());
  }

  /** From its first layer to its last. */
  int span() {
    return Arrays.stream(layers).max().orElse(0) - Arrays.stream(layers).min().orElse(0);
  }
}
