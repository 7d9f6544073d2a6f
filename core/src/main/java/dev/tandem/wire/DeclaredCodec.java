package dev.tandem.wire;

import dev.tandem.problem.AllDifferent;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.Declared;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Runs;
import dev.tandem.problem.Sum;
import dev.tandem.problem.Tabulation;
import dev.tandem.proto.v1.Function;
import dev.tandem.proto.v1.Function.Row;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Declared constraints to and from their wire form. */
final class DeclaredCodec {
  private DeclaredCodec() {}

  static void encode(Declared function, Function.Builder wire) {
    if (function instanceof Sum sum) {
      encode(sum, wire.getSumBuilder());
    } else if (function instanceof Runs runs) {
      Function.Runs.Builder body =
          wire.getRunsBuilder().setAtLeast(runs.atLeast()).setAtMost(runs.atMost());
      for (boolean[] members : runs.members()) {
        body.addMembers(row(IntStream.range(0, members.length).mapToLong(v -> members[v] ? 1 : 0)));
      }
    } else if (function instanceof Cumulative tasks) {
      wire.getCumulativeBuilder()
          .addAllStarts(
              Arrays.stream(tasks.starts()).map(Arrays::stream).map(DeclaredCodec::row).toList())
          .setDurations(row(Arrays.stream(tasks.durations())))
          .setDemands(row(Arrays.stream(tasks.demands())))
          .setCapacities(row(Arrays.stream(tasks.capacities())))
          .setByTime(tasks.byTime())
          .setLoadScale(tasks.loadScale());
    } else if (function instanceof AllDifferent different) {
      wire.getAllDifferentBuilder()
          .addAllKeys(
              Arrays.stream(different.keys())
                  .map(keys -> row(Arrays.stream(keys).asLongStream()))
                  .toList());
    }
  }

  private static void encode(Sum sum, Function.Sum.Builder wire) {
    wire.setLoadScale(sum.loadScale())
        .setExactScale(sum.exactScale())
        .setMin(sum.bounds().min())
        .setMax(sum.bounds().max());
    for (Sum.Term term : sum.terms()) {
      Arrays.stream(term.positions())
          .forEach(
              wire.addTermsBuilder().setAmount(FunctionCodec.encode(term.amount()))::addPositions);
    }
    if (sum.atLeast() != null) {
      wire.setAtLeast(encode(sum.atLeast()));
    }
    if (sum.atMost() != null) {
      wire.setAtMost(encode(sum.atMost()));
    }
  }

  private static Function.Sum.Limit.Builder encode(Sum.Limit limit) {
    return Function.Sum.Limit.newBuilder()
        .setLoad(limit.load())
        .setPerUnit(limit.perUnit())
        .setPenalty(limit.penalty());
  }

  private static Row row(LongStream numbers) {
    Row.Builder row = Row.newBuilder();
    numbers.forEach(row::addNumbers);
    return row.build();
  }

  static Sum decode(int[] sizes, int scale, Function.Sum wire) {
    if (IntStream.of(wire.getLoadScale(), wire.getExactScale())
            .anyMatch(places -> places < 0 || places > Tabulation.MOST_PLACES)
        || scale > wire.getExactScale()) {
      throw new InputException("a sum has an impossible scale");
    }
    Sum exact =
        new Sum(
            sizes,
            wire.getTermsList().stream()
                .map(
                    term ->
                        new Sum.Term(
                            RepeatedFields.ints(term.getPositionsList()),
                            FunctionCodec.decode(term.getAmount())))
                .toList(),
            wire.getLoadScale(),
            wire.hasAtLeast() ? decode(wire.getAtLeast()) : null,
            wire.hasAtMost() ? decode(wire.getAtMost()) : null,
            wire.getExactScale());
    return exact.withScale(
        scale, new CostFunction.Bounds(wire.getMin(), wire.getMax(), exact.bounds().hard()));
  }

  private static Sum.Limit decode(Function.Sum.Limit wire) {
    return new Sum.Limit(wire.getLoad(), wire.getPerUnit(), wire.getPenalty());
  }

  static Runs decode(int[] sizes, Function.Runs wire) {
    long[][] rows = rows(sizes, wire.getMembersList());
    boolean[][] members = new boolean[rows.length][];
    for (int position = 0; position < rows.length; position++) {
      members[position] = new boolean[sizes[position]];
      for (int value = 0; value < sizes[position]; value++) {
        members[position][value] = rows[position][value] != 0;
      }
    }
    return new Runs(members, wire.getAtLeast(), wire.getAtMost());
  }

  static Cumulative decode(int[] sizes, Function.Cumulative wire) {
    return new Cumulative(
        rows(sizes, wire.getStartsList()),
        numbers(wire.getDurations()),
        numbers(wire.getDemands()),
        numbers(wire.getCapacities()),
        wire.getByTime(),
        wire.getLoadScale());
  }

  static AllDifferent decode(int[] sizes, Function.AllDifferent wire) {
    return new AllDifferent(
        Arrays.stream(rows(sizes, wire.getKeysList()))
            .map(keys -> Arrays.stream(keys).mapToInt(Math::toIntExact).toArray())
            .toArray(int[][]::new));
  }

  private static long[][] rows(int[] sizes, List<Row> wire) {
    if (!Arrays.equals(sizes, wire.stream().mapToInt(Row::getNumbersCount).toArray())) {
      throw new InputException("a declared constraint does not fit its domains");
    }
    return wire.stream().map(DeclaredCodec::numbers).toArray(long[][]::new);
  }

  private static long[] numbers(Row row) {
    return RepeatedFields.longs(row.getNumbersCount(), row::getNumbers);
  }
}
