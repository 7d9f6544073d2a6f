package dev.tandem.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Problems of each kind that a report lays out, at any size. */
final class AnswerProblems {
  /** The name of an owner, a value and a constraint, which a browser or terminal would obey. */
  static final String MARKUP = "<img src=x>\\\"'&\\e[31m";

  private AnswerProblems() {}

  static String each(int count, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(", "));
  }

  private static Path write(Path folder, String name, String body) throws IOException {
    return Files.writeString(
        folder.resolve(name + ".yaml"), "name: " + name + "\nobjective: min\n" + body);
  }

  /** Nurse n starts with the (n + d)th of three values on day d, and has no day before the nth. */
  static Path rota(Path folder, int nurses, int days) throws IOException {
    IntFunction<IntStream> daysOf = nurse -> IntStream.range(nurse % 3, days);
    String[] shifts = {"early", "late", "free"};
    return write(
        folder,
        "rota",
        "domains: {d: {values: [early, late, free]}}\nvariables: {%s}\nconstraints: {%s}\ndistribution: {%s}\n"
            .formatted(
                each(
                    nurses,
                    n ->
                        daysOf
                            .apply(n)
                            .mapToObj(
                                d ->
                                    "n%d_%d: {domain: d, initial_value: %s}"
                                        .formatted(n, d, shifts[(n + d) % 3]))
                            .collect(Collectors.joining(", "))),
                each(
                    days,
                    d ->
                        "cover_%d: {type: sum, at_least: 3, under: %d, terms: [%s]}"
                            .formatted(
                                d,
                                1 + d,
                                IntStream.range(0, nurses)
                                    .filter(n -> d >= n % 3)
                                    .mapToObj(n -> "n%d_%d != 'free'".formatted(n, d))
                                    .collect(Collectors.joining(", ")))),
                each(
                    nurses,
                    n ->
                        daysOf
                            .apply(n)
                            .mapToObj(d -> "n" + n + "_" + d)
                            .collect(Collectors.joining(", ", "n" + n + ": [", "]")))));
  }

  /** Jobs of two tasks share a lathe and a supply. They start in a heap. */
  static Path shop(Path folder, int jobs) throws IOException {
    return write(
        folder,
        "shop",
        """
        domains: {d: {values: [1000 .. 1040]}, e: {values: ["%1$s"]}}
        variables: {%2$s, odd: {domain: e}}
        constraints:
          "lathe %1$s": {type: no_overlap, tasks: {%3$s}}
          "supply %1$s": {type: cumulative, capacity: 5, tasks: {%4$s}}
          "order %1$s": {type: sum, terms: [j1_0, -j0_0], at_least: 1}
        distribution: {%5$s, planner: [odd]}
        """
            .formatted(
                MARKUP,
                each(
                    2 * jobs,
                    i ->
                        "j%d_%d: {domain: d, initial_value: %d}"
                            .formatted(i / 2, i % 2, 1000 + i % 37)),
                each(jobs, j -> "j%d_0: %d".formatted(j, 1 + j % 7)),
                each(jobs, j -> "j%d_1: {duration: %d, demand: 2}".formatted(j, 1 + j % 9)),
                each(jobs, j -> "\"%s%d\": [j%2$d_0, j%2$d_1]".formatted(MARKUP, j))));
  }

  /** Every second item starts as taken. */
  static Path knapsack(Path folder, int items) throws IOException {
    return write(
        folder,
        "knapsack",
        "domains: {d: {values: [0, 1]}}\nvariables: {%s}\nconstraints: {budget: {type: sum, at_most: %d, terms: [%s]}}\n"
            .formatted(
                each(
                    items,
                    i ->
                        "item%d: {domain: d, initial_value: %d, cost_function: -%d * item%1$d}"
                            .formatted(i, i % 2, 3 + i % 11)),
                2 * items,
                each(items, i -> (2 + i % 5) + " * item" + i)));
  }
}
