package dev.tandem.algorithm.auto.owners;

import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Runs;
import dev.tandem.problem.Scoring;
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

  /** Whether its diagram is sure to be small. Only the order of the layers matters. */
  boolean isCompilable() {
    if (function instanceof Runs && isInOrder()) {
      return true;
    }
    TermAutomaton automaton = TermAutomaton.of(this);
    return automaton.mostStates() <= Diagram.MOST_NODES && automaton.mostSteps() <= MOST_STEPS;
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
    int longest = runs.atMost() >= runs.arity() ? runs.atLeast() : runs.atMost();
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
