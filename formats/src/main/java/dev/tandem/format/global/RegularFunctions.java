package dev.tandem.format.global;

import dev.tandem.expression.Operation;
import dev.tandem.problem.InputException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The functions that run the scope's values through an automaton. Each is a shortest path,
 * unrolled: a <i>layer</i> holds, for each state that can be reached, the term of its best cost so
 * far.
 */
final class RegularFunctions {
  private record Transition(long from, long value, long to, int weight) {}

  private final GlobalTerms terms;
  private final GlobalArguments arguments;
  private final Map<Long, List<Transition>> leaving = new HashMap<>();
  private final SortedMap<Long, Integer> starts = new TreeMap<>();
  private final SortedMap<Long, Integer> ends = new TreeMap<>();
  private boolean weighted;
  private long states;

  RegularFunctions(GlobalTerms terms) {
    this.terms = terms;
    this.arguments = terms.arguments;
  }

  /** {@code wregular}: the best weight of a path that spells the values. */
  int weightedPath() throws IOException {
    weighted = true;
    readAutomaton();
    SortedMap<Long, Integer> layer = starts;
    for (int position = 0; position < terms.arity(); position++) {
      SortedMap<Long, Integer> next = new TreeMap<>();
      for (Map.Entry<Long, Integer> state : layer.entrySet()) {
        for (Transition step : leaving(state.getKey())) {
          int taken = terms.is(position, step.value);
          int cost = terms.plus(state.getValue(), step.weight);
          offer(next, step.to, terms.builder.choose(taken, cost, terms.forbidden));
        }
      }
      layer = next;
    }
    return atAnEnd(layer);
  }

  /** {@code sregular}: the fewest changes, or edits, that make the values a word it accepts. */
  int distance() throws IOException {
    boolean edits = arguments.oneOf("var", "edit").equals("edit");
    int each = terms.readCost();
    readAutomaton();
    SortedMap<Long, Integer> layer = edits ? afterInsertions(starts) : starts;
    for (int position = 0; position < terms.arity(); position++) {
      SortedMap<Long, Integer> next = new TreeMap<>();
      for (Map.Entry<Long, Integer> state : layer.entrySet()) {
        for (Transition step : leaving(state.getKey())) {
          int changed = terms.builder.not(terms.is(position, step.value));
          offer(next, step.to, terms.plus(state.getValue(), changed));
        }
        if (edits) {
          offer(next, state.getKey(), terms.plus(state.getValue(), terms.number(1)));
        }
      }
      layer = edits ? afterInsertions(next) : next;
    }
    int changes = atAnEnd(layer);
    return changes == terms.forbidden ? changes : terms.times(changes, each);
  }

  /** Lets each state go on by any number of transitions that read no variable, at 1 each. */
  private SortedMap<Long, Integer> afterInsertions(SortedMap<Long, Integer> layer) {
    SortedMap<Long, Integer> reached = new TreeMap<>();
    layer.forEach(
        (origin, cost) -> {
          Map<Long, Integer> hops = new HashMap<>(Map.of(origin, 0));
          Deque<Long> queue = new ArrayDeque<>(List.of(origin));
          while (!queue.isEmpty()) {
            long state = queue.remove();
            int distance = hops.getOrDefault(state, 0);
            offer(reached, state, terms.plus(cost, terms.number(distance)));
            for (Transition step : leaving(state)) {
              terms.builder.charge(1);
              if (hops.putIfAbsent(step.to, distance + 1) == null) {
                queue.add(step.to);
              }
            }
          }
        });
    return reached;
  }

  private List<Transition> leaving(long state) {
    return leaving.getOrDefault(state, List.of());
  }

  private void offer(Map<Long, Integer> layer, long state, int cost) {
    if (cost != terms.forbidden) {
      layer.merge(state, cost, this::better);
    }
  }

  /** Changes are counted up from zero even where costs are maximised. */
  private int better(int a, int b) {
    return weighted ? terms.better(a, b) : terms.builder.apply(Operation.MIN, a, b);
  }

  private int atAnEnd(SortedMap<Long, Integer> layer) {
    return ends.entrySet().stream()
        .filter(end -> layer.containsKey(end.getKey()))
        .map(end -> terms.plus(layer.getOrDefault(end.getKey(), terms.zero), end.getValue()))
        .reduce(this::better)
        .orElse(terms.forbidden);
  }

  private void readAutomaton() throws IOException {
    states = arguments.count("the number of states");
    for (long left = arguments.count("the number of initial states"); left > 0; left--) {
      offer(starts, readState(), readWeight());
    }
    for (long left = arguments.count("the number of final states"); left > 0; left--) {
      offer(ends, readState(), readWeight());
    }
    for (long left = arguments.count("the number of transitions"); left > 0; left--) {
      Transition step = new Transition(readState(), terms.readValue(), readState(), readWeight());
      if (step.weight != terms.forbidden) {
        leaving.computeIfAbsent(step.from, unused -> new ArrayList<>()).add(step);
      }
    }
  }

  private long readState() throws IOException {
    terms.builder.charge(1);
    long state = arguments.count("a state");
    if (state >= states) {
      throw new InputException(
          "there is no state %d: they run from 0 to %d".formatted(state, states - 1));
    }
    return state;
  }

  private int readWeight() throws IOException {
    return weighted ? terms.readWeight() : terms.zero;
  }
}
