package dev.tandem.algorithm;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Problem;
import dev.tandem.run.RunPlan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * GDBA and DGLS as published, in one loop over the whole problem. Each agent has a full table of
 * penalties for each of its constraints, and nothing is cached.
 */
final class CentralBreakout {
  private final Problem problem;
  private final boolean dgls;
  private final Map<String, String> given;
  private final long seed;
  private final List<List<End>> ends = new ArrayList<>();
  private int[] values;

  /** One agent's view of a constraint, with every tuple listed. */
  private final class End {
    final int agent;
    final Constraint constraint;
    final List<List<Integer>> tuples = new ArrayList<>();
    final Map<List<Integer>, Double> penalties = new HashMap<>();
    final LongSummaryStatistics allowed;

    End(int agent, Constraint constraint) {
      this.agent = agent;
      this.constraint = constraint;
      list(List.of());
      allowed =
          tuples.stream()
              .mapToLong(this::score)
              .filter(s -> s != problem.scoring().hardWeight())
              .summaryStatistics();
    }

    void list(List<Integer> prefix) {
      if (prefix.size() == constraint.arity()) {
        tuples.add(prefix);
        penalties.put(prefix, 0.0);
        return;
      }
      for (int value = 0; value < constraint.function().size(prefix.size()); value++) {
        list(Stream.concat(prefix.stream(), Stream.of(value)).toList());
      }
    }

    List<Integer> tupleIn(int[] assignment) {
      return IntStream.range(0, constraint.arity())
          .mapToObj(at -> assignment[constraint.variable(at)])
          .toList();
    }

    long score(List<Integer> tuple) {
      CostFunction function = constraint.function();
      return problem
          .scoring()
          .score(function, function.cost(tuple.stream().mapToInt(v -> v).toArray()));
    }

    long cost(List<Integer> tuple) {
      return score(tuple) - Math.min(0, allowed.getMin());
    }

    double effectiveCost(int[] assignment) {
      List<Integer> tuple = tupleIn(assignment);
      return given.get("manner").equals("additive")
          ? cost(tuple) + penalties.get(tuple) * Math.pow(10, problem.scoring().scale())
          : cost(tuple) * (1 + penalties.get(tuple));
    }

    boolean isViolated(double draw) {
      long score = score(tupleIn(values));
      boolean aboveMinimum = score > allowed.getMin();
      if (dgls) {
        return aboveMinimum
            && draw * (allowed.getMax() - allowed.getMin()) < score - allowed.getMin();
      }
      return switch (given.get("violation")) {
        case "non-zero" -> cost(tupleIn(values)) != 0;
        case "maximum" -> aboveMinimum && score >= allowed.getMax();
        default -> aboveMinimum;
      };
    }

    boolean penalizes(List<Integer> tuple) {
      return IntStream.range(0, tuple.size())
          .filter(at -> tuple.get(at) != values[constraint.variable(at)])
          .map(constraint::variable)
          .allMatch(
              differing ->
                  switch (given.get("scope")) {
                    case "cell" -> false;
                    case "row" -> differing != agent;
                    case "column" -> differing == agent;
                    default -> true;
                  });
    }
  }

  CentralBreakout(RunPlan plan) {
    this.problem = plan.problem();
    this.dgls = plan.algorithm().name().equals("dgls");
    this.given = plan.parameters().asMap();
    this.seed = plan.seed();
    this.values = plan.start();
    problem.variables().forEach(unused -> ends.add(new ArrayList<>()));
    for (Constraint constraint : problem.constraints()) {
      for (int at = 0; at < constraint.arity(); at++) {
        ends.get(constraint.variable(at)).add(new End(constraint.variable(at), constraint));
      }
    }
  }

  /** The assignment at the start and after each round. */
  List<int[]> run(int rounds) {
    List<int[]> history = new ArrayList<>(List.of(values));
    for (int round = 1; round <= rounds; round++) {
      step(round);
      history.add(values);
    }
    return history;
  }

  private void step(int round) {
    int[] best = new int[values.length];
    double[] gains = new double[values.length];
    for (int agent = 0; agent < values.length; agent++) {
      best[agent] = values[agent];
      for (int value = 0; value < problem.variables().get(agent).domain().size(); value++) {
        best[agent] = localCost(agent, value) < localCost(agent, best[agent]) ? value : best[agent];
      }
      gains[agent] = localCost(agent, values[agent]) - localCost(agent, best[agent]);
    }
    int[] next = values.clone();
    List<End> picks = new ArrayList<>();
    for (int agent = 0; agent < values.length; agent++) {
      int leader =
          neighborhood(agent).stream().reduce((a, b) -> gains[b] > gains[a] ? b : a).orElseThrow();
      if (gains[leader] > 0) {
        next[agent] = leader == agent ? best[agent] : values[agent];
      } else if (neighborhood(agent).size() > 1) {
        for (int index = 0; index < ends.get(agent).size(); index++) {
          End end = ends.get(agent).get(index);
          if (end.isViolated((Randomness.draw(seed, agent, round, index) >>> 11) * 0x1p-53)) {
            picks.add(end);
          }
        }
      }
    }
    double kept = Double.parseDouble(given.getOrDefault("evaporation", "1"));
    for (End end : ends.stream().flatMap(List::stream).toList()) {
      List<End> heard =
          picks.stream()
              .filter(
                  pick ->
                      pick.constraint.equals(end.constraint) && (dgls || pick.agent == end.agent))
              .toList();
      end.penalties.replaceAll(
          (tuple, penalty) ->
              penalty * kept + (heard.stream().anyMatch(pick -> pick.penalizes(tuple)) ? 1 : 0));
    }
    values = next;
  }

  private double localCost(int agent, int value) {
    int[] tried = values.clone();
    tried[agent] = value;
    double sum = 0;
    for (End end : ends.get(agent)) {
      sum += end.effectiveCost(tried);
    }
    return sum;
  }

  /** The agent and its neighbours. */
  Set<Integer> neighborhood(int agent) {
    Set<Integer> near = new TreeSet<>(Set.of(agent));
    for (End end : ends.get(agent)) {
      IntStream.range(0, end.constraint.arity()).map(end.constraint::variable).forEach(near::add);
    }
    return near;
  }
}
