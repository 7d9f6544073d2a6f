package dev.tandem.algorithm.auto.owners;

import dev.tandem.problem.AllDifferent;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.Sum;
import dev.tandem.proto.v1.OwnerBrief;
import dev.tandem.wire.FunctionCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A shared constraint as a list of cells with loads, which is divided into what its keeper knows
 * and what each variable adds.
 */
final class Cells {
  /** A cumulative with more times than this is priced like a table. */
  private static final int MOST_CELLS = 20_000;

  final OwnerBrief.Kept.Builder kept = OwnerBrief.Kept.newBuilder();

  /** By position, with no layer yet. */
  final List<OwnerBrief.Use.Builder> uses = new ArrayList<>();

  Cells(CostFunction function, Scoring scoring) {
    IntStream.range(0, function.arity())
        .forEach(unused -> uses.add(OwnerBrief.Use.newBuilder().setLength(1)));
    kept.getLimitsBuilder().setStep(1).setSpan(1);
    if (!hasLoads(function)) {
      table(function);
    } else if (function instanceof Sum sum) {
      sum(sum, scoring);
    } else if (function instanceof Cumulative tasks) {
      cumulative(tasks, scoring);
    } else if (function instanceof AllDifferent different) {
      allDifferent(different);
    }
    kept.getLimitsBuilder().setCells(kept.getEmptyLoadsCount());
  }

  /** Whether its cost follows from loads to which each variable adds on its own. */
  static boolean hasLoads(CostFunction function) {
    return (function instanceof Sum sum && hasUnaryTerms(sum))
        || (function instanceof Cumulative tasks && endOf(tasks) - startOf(tasks) <= MOST_CELLS)
        || function instanceof AllDifferent;
  }

  static boolean hasUnaryTerms(Sum sum) {
    return sum.terms().stream().allMatch(term -> term.positions().length == 1);
  }

  /** What each value of each position adds to a sum of unary terms. */
  static long[][] amountsOf(Sum sum) {
    long[][] amounts =
        IntStream.range(0, sum.arity()).mapToObj(p -> new long[sum.size(p)]).toArray(long[][]::new);
    int[] tuple = new int[sum.arity()];
    for (Sum.Term term : sum.terms()) {
      int position = term.positions()[0];
      for (tuple[position] = 0; tuple[position] < sum.size(position); tuple[position]++) {
        amounts[position][tuple[position]] += sum.amount(term, tuple);
      }
    }
    return amounts;
  }

  private void table(CostFunction function) {
    kept.getLimitsBuilder().setTable(FunctionCodec.encode(function));
    for (int position = 0; position < function.arity(); position++) {
      kept.addEmptyLoads(0);
      LongStream.range(0, function.size(position))
          .forEach(uses.get(position).addFirstCells(position)::addAmounts);
    }
  }

  private void sum(Sum sum, Scoring scoring) {
    long[][] amounts = amountsOf(sum);
    for (int position = 0; position < amounts.length; position++) {
      Arrays.stream(amounts[position]).forEach(uses.get(position).addFirstCells(0)::addAmounts);
    }
    Sum.Limit lower = sum.atLeast();
    Sum.Limit upper = sum.atMost();
    long origin = upper != null ? upper.load() : lower != null ? lower.load() : 0;
    OwnerBrief.Limits.Builder limits = kept.getLimitsBuilder().setStep(step(amounts));
    if (lower != null) {
      limits.setLower(side(lower, origin, sum, scoring));
    }
    if (upper != null) {
      limits.setUpper(side(upper, origin, sum, scoring));
    }
    kept.addEmptyLoads(-origin)
        .setLeast(sum.leastLoad())
        .setMost(sum.mostLoad())
        .setRounded(sum.scale() < sum.exactScale())
        .setPriceFactor(Math.pow(10, sum.loadScale() - scoring.scale()));
  }

  private static OwnerBrief.Side.Builder side(
      Sum.Limit limit, long origin, Sum sum, Scoring scoring) {
    return OwnerBrief.Side.newBuilder()
        .setLoad(limit.load() - origin)
        .setHard(limit.isHard())
        .setPerUnit(score(limit.perUnit(), sum, scoring))
        .setPenalty(limit.isHard() ? 0 : score(limit.penalty(), sum, scoring));
  }

  /** The score of a cost in a sum's exact scale. */
  private static double score(long cost, Sum sum, Scoring scoring) {
    double sense = scoring.objective() == Objective.MIN ? 1 : -1;
    return scoring.compression().isNone()
        ? sense * (double) cost * Math.pow(10, scoring.scale() - sum.exactScale())
        : (double) scoring.score(sum, cost);
  }

  /** The mean gap between a position's distinct amounts. */
  private static double step(long[][] amounts) {
    return Arrays.stream(amounts)
        .map(own -> Arrays.stream(own).distinct().summaryStatistics())
        .filter(range -> range.getCount() > 1)
        .mapToDouble(
            range -> (double) (range.getMax() - range.getMin()) / (double) (range.getCount() - 1))
        .average()
        .orElse(1);
  }

  private void cumulative(Cumulative tasks, Scoring scoring) {
    long start = startOf(tasks);
    LongStream.range(start, endOf(tasks))
        .forEach(time -> kept.addEmptyLoads(-tasks.capacityAt(time)));
    for (int task = 0; task < tasks.arity(); task++) {
      OwnerBrief.Use.Builder use =
          uses.get(task).addAmounts(tasks.demands()[task]).setLength((int) tasks.durations()[task]);
      Arrays.stream(tasks.starts()[task]).forEach(time -> use.addFirstCells((int) (time - start)));
    }
    kept.setMost(Arrays.stream(tasks.demands()).sum())
        .setPriceFactor(Math.pow(10, tasks.loadScale() - scoring.scale()));
    kept.getLimitsBuilder()
        .setUpper(OwnerBrief.Side.newBuilder().setHard(true))
        .setStep(meanAboveZero(tasks.demands()))
        .setSpan(meanAboveZero(tasks.durations()));
  }

  private static double meanAboveZero(long[] numbers) {
    return Arrays.stream(numbers).filter(number -> number > 0).average().orElse(1);
  }

  private static long startOf(Cumulative tasks) {
    return Arrays.stream(tasks.starts()).flatMapToLong(Arrays::stream).min().orElse(0);
  }

  private static long endOf(Cumulative tasks) {
    return IntStream.range(0, tasks.arity())
        .mapToLong(
            task ->
                Arrays.stream(tasks.starts()[task]).max().orElseThrow() + tasks.durations()[task])
        .max()
        .orElse(0);
  }

  private void allDifferent(AllDifferent different) {
    Numbering cells = new Numbering();
    for (int position = 0; position < different.arity(); position++) {
      Arrays.stream(different.keys()[position])
          .map(cells::of)
          .forEach(uses.get(position).addAmounts(1)::addFirstCells);
    }
    IntStream.range(0, cells.size()).forEach(unused -> kept.addEmptyLoads(-1));
    kept.setMost(different.arity())
        .getLimitsBuilder()
        .setUpper(OwnerBrief.Side.newBuilder().setHard(true));
  }
}
