package dev.tandem.algorithm.dpop;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.Tabulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Problems of a given shape, with seeded costs. */
final class Shapes {
  private Shapes() {}

  static Problem of(int variables, int values, List<int[]> links) {
    ProblemBuilder builder = Problem.builder("graph", Objective.MIN);
    for (int i = 0; i < variables; i++) {
      builder.variable("v" + i, Domain.range(0, values - 1));
    }
    SplittableRandom random = new SplittableRandom(links.size());
    int count = 0;
    for (int[] link : links) {
      long[] costs = random.longs((long) values * values, 0, 100).toArray();
      builder.constraint(
          new Constraint(
              "c" + count++, link, new DenseTable(new int[] {values, values}, 0, costs)));
    }
    return builder.build();
  }

  /** Variables are numbered row by row. */
  static Problem grid(int rows, int columns, int values) {
    List<int[]> links = new ArrayList<>();
    for (int i = 0; i < rows * columns; i++) {
      if (i % columns > 0) {
        links.add(new int[] {i - 1, i});
      }
      if (i >= columns) {
        links.add(new int[] {i - columns, i});
      }
    }
    return of(rows * columns, values, links);
  }

  static Problem ring(int variables, int values) {
    return of(
        variables,
        values,
        IntStream.range(0, variables).mapToObj(i -> new int[] {i, (i + 1) % variables}).toList());
  }

  static Problem tree(int variables, int values) {
    SplittableRandom random = new SplittableRandom(variables);
    return of(
        variables,
        values,
        IntStream.range(1, variables).mapToObj(i -> new int[] {random.nextInt(i), i}).toList());
  }

  static Problem random(int variables, int links, int values, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return of(
        variables,
        values,
        Stream.generate(() -> random.ints(0, variables).distinct().limit(2).toArray())
            .limit(links)
            .toList());
  }

  /** The optimum of a {@link #grid}, from the best cost of each setting of a row, row after row. */
  static long optimumOfGrid(Problem grid, int columns, int values) {
    int[] sizes = new int[columns];
    Arrays.fill(sizes, values);
    List<int[]> settings = new ArrayList<>();
    int[] setting = new int[columns];
    do {
      settings.add(setting.clone());
    } while (Tabulation.advance(setting, sizes));
    Map<Integer, List<Constraint>> byRow =
        grid.constraints().stream().collect(Collectors.groupingBy(c -> c.variable(1) / columns));
    int[] assignment = new int[grid.variables().size()];
    long[] best = new long[settings.size()];
    for (int row = 0; row < assignment.length / columns; row++) {
      long[] next = new long[best.length];
      Arrays.fill(next, Long.MAX_VALUE);
      for (int above = 0; above < best.length; above++) {
        System.arraycopy(
            settings.get(above), 0, assignment, Math.max(0, row - 1) * columns, columns);
        for (int here = 0; here < best.length; here++) {
          System.arraycopy(settings.get(here), 0, assignment, row * columns, columns);
          long cost = best[above];
          for (Constraint constraint : byRow.getOrDefault(row, List.of())) {
            cost += constraint.cost(assignment);
          }
          next[here] = Math.min(next[here], cost);
        }
      }
      best = next;
    }
    return Arrays.stream(best).min().orElseThrow();
  }

  static Problem clique(int variables, int values) {
    List<int[]> links = new ArrayList<>();
    for (int j = 0; j < variables; j++) {
      for (int i = 0; i < j; i++) {
        links.add(new int[] {i, j});
      }
    }
    return of(variables, values, links);
  }

  static Problem coloring(int variables, int links, long seed) {
    Problem shape = random(variables, links, 3, seed);
    ProblemBuilder builder = Problem.builder("coloring", Objective.MIN);
    shape.variables().forEach(builder::variable);
    DenseTable differ = new DenseTable(new int[] {3, 3}, 0, new long[] {1, 0, 0, 0, 1, 0, 0, 0, 1});
    for (Constraint link : shape.constraints()) {
      builder.constraint(
          new Constraint(link.name(), new int[] {link.variable(0), link.variable(1)}, differ));
    }
    return builder.build();
  }

  /** The width of the order that a central min-fill makes, for binary constraints. */
  static int minFillWidth(Problem problem) {
    Map<Integer, Set<Integer>> graph = new TreeMap<>();
    for (Constraint link : problem.constraints()) {
      for (int end = 0; end < 2; end++) {
        graph.computeIfAbsent(link.variable(end), v -> new TreeSet<>()).add(link.variable(1 - end));
      }
    }
    ToLongFunction<Integer> fill =
        v ->
            graph.get(v).stream()
                .flatMap(a -> graph.get(v).stream().filter(b -> a < b && !graph.get(a).contains(b)))
                .count();
    int width = 0;
    while (!graph.isEmpty()) {
      Integer next = Collections.min(graph.keySet(), Comparator.comparingLong(fill));
      Set<Integer> neighbors = graph.remove(next);
      width = Math.max(width, neighbors.size());
      for (Integer neighbor : neighbors) {
        graph.get(neighbor).addAll(neighbors);
        graph.get(neighbor).removeAll(List.of(neighbor, next));
      }
    }
    return width;
  }
}
