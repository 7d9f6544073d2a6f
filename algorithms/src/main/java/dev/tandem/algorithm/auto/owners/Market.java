package dev.tandem.algorithm.auto.owners;

import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Scoring;
import dev.tandem.proto.v1.OwnerBrief;
import dev.tandem.proto.v1.OwnersMessage;
import dev.tandem.proto.v1.OwnersMessage.Change;
import dev.tandem.proto.v1.OwnersMessage.Order;
import dev.tandem.proto.v1.OwnersMessage.Quote;
import dev.tandem.wire.FunctionCodec;
import dev.tandem.wire.RepeatedFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A planner's side of the constraints that it shares: what its variables add to their cells, and
 * what the keepers last quoted. The cells of one keeper lie together.
 */
final class Market {
  /** One shared constraint, whose cells begin at {@code first}. */
  private record Share(int first, int cells, Tariff tariff, @Nullable CostFunction table) {}

  /** What one variable adds to one constraint; see {@link OwnerBrief.Use}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Use(Share share, int layer, long[] amounts, int[] firstCells, int length) {
    long amount(int value) {
      return amounts[amounts.length == 1 ? 0 : value];
    }

    int first(int value) {
      return share.first + firstCells[firstCells.length == 1 ? 0 : value];
    }
  }

  private final Scoring scoring;
  private final Map<Integer, List<Share>> byKeeper = new LinkedHashMap<>();
  private final List<Share> shares = new ArrayList<>();
  private final List<Use> uses = new ArrayList<>();
  private final long[] loads;
  private final double[] prices;
  private final double[] weights;

  /** How much of each load is its own, as the keepers know it and as it is now. */
  private final long[] told;

  private final long[] own;

  /** Whether two of its variables meet in a constraint, so that their costs do not simply add. */
  final boolean overlaps;

  final boolean hasHardLimits;

  /** The look-ups that {@link #addCosts} takes. */
  final long work;

  private Order.Kind kind = Order.Kind.SURVEY;

  Market(OwnerBrief brief, Scoring scoring) {
    this.scoring = scoring;
    int cells = 0;
    for (OwnerBrief.Share wire :
        brief.getSharesList().stream()
            .sorted(Comparator.comparingInt(OwnerBrief.Share::getKeeper))
            .toList()) {
      OwnerBrief.Limits limits = wire.getLimits();
      Share share =
          new Share(
              cells,
              limits.getCells(),
              new Tariff(limits, scoring),
              limits.hasTable() ? FunctionCodec.decode(limits.getTable()) : null);
      cells += share.cells;
      shares.add(share);
      byKeeper.computeIfAbsent(wire.getKeeper(), unused -> new ArrayList<>()).add(share);
      for (OwnerBrief.Use use : wire.getUsesList()) {
        uses.add(
            new Use(
                share,
                use.getLayer(),
                RepeatedFields.longs(use.getAmountsCount(), use::getAmounts),
                RepeatedFields.ints(use.getFirstCellsList()),
                use.getLength()));
      }
    }
    this.loads = new long[cells];
    this.prices = new double[cells];
    this.weights = new double[cells];
    this.told = new long[cells];
    this.own = new long[cells];
    this.hasHardLimits = shares.stream().anyMatch(share -> share.tariff.isHard);
    this.overlaps = uses.size() > shares.size();
    this.work =
        8L * cells
            + uses.stream().mapToLong(use -> 4L * (use.length + brief.getSizes(use.layer))).sum();
  }

  int keepers() {
    return byKeeper.size();
  }

  void hear(int keeper, Quote quote) {
    int at = 0;
    int weight = 0;
    for (Share share : Objects.requireNonNull(byKeeper.get(keeper))) {
      for (int cell = share.first; cell < share.first + share.cells; cell++, at++) {
        loads[cell] = quote.getLoads(at);
        prices[cell] = quote.getPrices(at);
        weights[cell] = share.tariff.isHard ? quote.getWeights(weight++) : 0;
      }
    }
  }

  /** Has costs be those of a sweep: the true ones in a descent. */
  void tune(Order order) {
    kind = order.getKind();
    shares.forEach(share -> share.tariff.tune(order));
  }

  /** Adds a row's amounts to its part of the loads, or with a sign of -1 takes them away. */
  void add(int[] row, int sign) {
    for (Use use : uses) {
      add(use, row[use.layer], sign);
    }
  }

  private void add(Use use, int value, int sign) {
    long amount = sign * use.amount(value);
    for (int cell = use.first(value), end = cell + use.length; amount != 0 && cell < end; cell++) {
      own[cell] += amount;
      loads[cell] += amount;
    }
  }

  /** Adds what each value would cost if its variable alone left the row, which has been added. */
  void addCosts(int[] row, double[][] costs) {
    for (Use use : uses) {
      double[] cost = costs[use.layer];
      add(use, row[use.layer], -1);
      if (use.share.table != null) {
        for (int value = 0; value < cost.length; value++) {
          loads[use.first(value)] = value;
          cost[value] += tableCost(use.share, use.share.table);
        }
        loads[use.first(0)] = 0;
      } else if (use.length > 1) {
        addTaskCosts(use, cost);
      } else {
        addLoadCosts(use, cost);
      }
      add(use, row[use.layer], 1);
    }
  }

  private void addLoadCosts(Use use, double[] cost) {
    for (int value = 0; value < cost.length; value++) {
      long amount = use.amount(value);
      for (int cell = use.first(value), end = cell + use.length;
          amount != 0 && cell < end;
          cell++) {
        cost[value] +=
            cellCost(use.share, cell, loads[cell] + amount)
                - cellCost(use.share, cell, loads[cell]);
      }
    }
  }

  /** A task adds the same to each of its cells, so running totals serve all of its starts. */
  private void addTaskCosts(Use use, double[] cost) {
    IntSummaryStatistics starts = Arrays.stream(use.firstCells).summaryStatistics();
    int first = use.share.first + starts.getMin();
    double[] totals = new double[starts.getMax() - starts.getMin() + use.length + 1];
    for (int i = 1, cell = first; i < totals.length; i++, cell++) {
      totals[i] =
          totals[i - 1]
              + cellCost(use.share, cell, loads[cell] + use.amount(0))
              - cellCost(use.share, cell, loads[cell]);
    }
    for (int value = 0; value < cost.length; value++) {
      int from = use.first(value) - first;
      cost[value] += totals[from + use.length] - totals[from];
    }
  }

  private double cellCost(Share share, int cell, long load) {
    return switch (kind) {
      case SEARCH -> share.tariff.seen(load, prices[cell], weights[cell]);
      case REPAIR -> share.tariff.graded(load);
      default -> share.tariff.score(load);
    };
  }

  private double tableCost(Share share, CostFunction table) {
    int[] tuple = new int[share.cells];
    Arrays.setAll(tuple, position -> (int) loads[share.first + position]);
    long cost = table.cost(tuple);
    return cost == CostFunction.FORBIDDEN && kind == Order.Kind.SEARCH
        ? weights[share.first]
        : (double) scoring.score(table, cost);
  }

  /** What all its shared constraints cost at the present loads. */
  double cost() {
    double sum = 0;
    for (Share share : shares) {
      sum += share.table == null ? 0 : tableCost(share, share.table);
      for (int cell = share.first;
          share.table == null && cell < share.first + share.cells;
          cell++) {
        sum += cellCost(share, cell, loads[cell]);
      }
    }
    return sum;
  }

  /** Adds what each value's amounts cost at the prices alone. */
  void addPrices(double[][] costs) {
    for (Use use : uses) {
      double[] cost = costs[use.layer];
      for (int value = 0; value < cost.length; value++) {
        for (int cell = use.first(value), end = cell + use.length; cell < end; cell++) {
          cost[value] += prices[cell] * (double) use.amount(value);
        }
      }
    }
  }

  /** Answers each keeper. */
  void answer(BiConsumer<Integer, OwnersMessage> post) {
    byKeeper.forEach(
        (keeper, kept) -> {
          Change.Builder change = Change.newBuilder();
          int first = kept.get(0).first;
          Share last = kept.get(kept.size() - 1);
          for (int cell = first; cell < last.first + last.cells; cell++) {
            if (own[cell] != told[cell]) {
              change.addCells(cell - first).addAmounts(own[cell] - told[cell]);
              told[cell] = own[cell];
            }
          }
          post.accept(keeper, OwnersMessage.newBuilder().setChange(change).build());
        });
  }
}
