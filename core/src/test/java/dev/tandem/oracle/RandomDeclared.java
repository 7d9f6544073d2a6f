package dev.tandem.oracle;

import dev.tandem.problem.AllDifferent;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.Runs;
import dev.tandem.problem.Sum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Small random constraints of every declared kind, and problems made of them. */
public final class RandomDeclared {
  private RandomDeclared() {}

  /** Up to three owners with a stretch of variables each, and rules within and across them. */
  public static Problem problem(long seed, int variables) {
    SplittableRandom random = new SplittableRandom(seed);
    Objective objective = random.nextInt(4) == 0 ? Objective.MAX : Objective.MIN;
    ProblemBuilder builder = Problem.builder("declared", objective);
    int[] sizes = random.ints(variables, 2, 4).toArray();
    int each = Math.max(2, variables / random.nextInt(1, 4));
    for (int id = 0; id < variables; id++) {
      builder.variable("v" + id, Domain.range(0, sizes[id] - 1)).owner("v" + id, "o" + id / each);
      builder.constraint(
          new Constraint("u" + id, new int[] {id}, table(random, new int[] {sizes[id]}, -5, 20)));
    }
    for (int c = random.nextInt(1, 6); c > 0; c--) {
      int first = random.nextBoolean() ? random.nextInt(variables) / each * each : 0;
      int end = random.nextBoolean() ? Math.min(variables, first + each) : variables;
      int[] scope =
          IntStream.range(first, end).filter(id -> id == first || random.nextInt(4) > 0).toArray();
      int[] own = Arrays.stream(scope).map(id -> sizes[id]).toArray();
      builder.constraint(new Constraint("c" + c, scope, function(random, own, objective)));
    }
    return builder.build();
  }

  /** A declared function, or now and then a table. */
  public static CostFunction function(SplittableRandom random, int[] sizes, Objective objective) {
    return switch (random.nextInt(8)) {
      case 0 -> runs(random, sizes);
      case 1 -> cumulative(random, sizes);
      case 2 ->
          new AllDifferent(
              Arrays.stream(sizes)
                  .mapToObj(size -> random.ints(size, 0, 2 * sizes.length).toArray())
                  .toArray(int[][]::new));
      case 3 -> table(random, sizes, -3, 9);
      default -> sum(random, sizes, objective);
    };
  }

  private static DenseTable table(SplittableRandom random, int[] sizes, int from, int to) {
    int cells = Arrays.stream(sizes).reduce(1, (a, b) -> a * b);
    return new DenseTable(sizes, random.nextInt(5) / 4, random.longs(cells, from, to).toArray());
  }

  public static Sum sum(SplittableRandom random, int[] sizes, Objective objective) {
    List<Sum.Term> terms = new ArrayList<>();
    boolean pairs = random.nextInt(3) == 0;
    for (int position = 0; position < sizes.length; position++) {
      int other = pairs ? random.nextInt(sizes.length) : position;
      int[] positions = IntStream.of(position, other).distinct().toArray();
      terms.add(
          new Sum.Term(
              positions,
              table(random, Arrays.stream(positions).map(p -> sizes[p]).toArray(), -1, 4)));
    }
    long low = 10L * random.nextInt(sizes.length + 1);
    int sides = random.nextInt(1, 4);
    return new Sum(
        sizes,
        terms,
        1,
        sides == 2 ? null : limit(random, low, objective),
        sides == 1 ? null : limit(random, low + random.nextInt(30), objective),
        1);
  }

  private static Sum.Limit limit(SplittableRandom random, long load, Objective objective) {
    long sign = objective == Objective.MIN ? 1 : -1;
    return random.nextBoolean()
        ? Sum.Limit.hard(load)
        : new Sum.Limit(load, sign * random.nextInt(9), random.nextInt(4) == 0 ? sign * 70 : 0);
  }

  public static Runs runs(SplittableRandom random, int[] sizes) {
    boolean[][] members = new boolean[sizes.length][];
    for (int position = 0; position < sizes.length; position++) {
      members[position] = new boolean[sizes[position]];
      for (int value = 0; value < sizes[position]; value++) {
        members[position][value] = random.nextBoolean();
      }
    }
    int atLeast = random.nextInt(1, 4);
    return new Runs(
        members, atLeast, random.nextBoolean() ? atLeast + random.nextInt(2) : Integer.MAX_VALUE);
  }

  public static Cumulative cumulative(SplittableRandom random, int[] sizes) {
    int tasks = sizes.length;
    long[][] starts =
        Arrays.stream(sizes)
            .mapToObj(size -> random.longs(size, 0, 2L * tasks).toArray())
            .toArray(long[][]::new);
    long[] durations = random.longs(tasks, 0, 4).toArray();
    boolean byTime = random.nextBoolean();
    return random.nextInt(3) == 0
        ? Cumulative.noOverlap(starts, durations)
        : new Cumulative(
            starts,
            durations,
            random.longs(tasks, 0, 4).toArray(),
            random.longs(byTime ? 2 * tasks + 1 : 1, 2, 7).toArray(),
            byTime,
            0);
  }
}
