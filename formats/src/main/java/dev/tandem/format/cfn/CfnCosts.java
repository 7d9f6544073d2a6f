package dev.tandem.format.cfn;

import dev.tandem.format.cost.CostBound;
import dev.tandem.format.cost.TableCost;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.SparseTable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * What {@code mustbe} says of a file's costs. It bounds their total, so one cost past it is
 * forbidden only if no gain in the other functions could bring the total back.
 */
final class CfnCosts {
  private final TextFile file;
  private final CostBound total;
  private boolean finerThanBound;

  CfnCosts(TextFile file, String mustBe) {
    String number = mustBe.isEmpty() ? "" : mustBe.substring(1).strip();
    if (!(mustBe.startsWith("<") || mustBe.startsWith(">")) || !TableCost.isNumber(number)) {
      throw new InputException(
          "mustbe is < or > and then a number, as in <100.0, not " + Spelling.quote(mustBe));
    }
    this.file = file;
    this.total =
        new CostBound(
            mustBe.startsWith("<") ? Objective.MIN : Objective.MAX, new BigDecimal(number));
  }

  CostBound total() {
    return total;
  }

  private boolean minimises() {
    return total.objective() == Objective.MIN;
  }

  /** Reads a cost, whatever the bound. The format's inf forbids in either direction. */
  TableCost parse(String text, int line) {
    if (text.equalsIgnoreCase("inf")) {
      return TableCost.FORBIDDEN;
    }
    TableCost cost = TableCost.parse(text, total.objective(), file, line);
    if (cost.scale() > Math.max(0, total.limit().scale()) && !finerThanBound) {
      finerThanBound = true;
      file.note(
          line,
          "precision",
          cost + " has more decimals than mustbe. They are kept, though toulbar2 drops them");
    }
    return cost;
  }

  /** A cost if it is a gain, and else zero. */
  BigDecimal gain(BigDecimal cost) {
    return minimises() ? cost.min(BigDecimal.ZERO) : cost.max(BigDecimal.ZERO);
  }

  /** The greatest gain among some costs, or zero. */
  BigDecimal greatestGain(List<String> costs, int line) {
    return costs.stream()
        .map(text -> parse(text, line))
        .filter(cost -> !cost.forbidden())
        .map(TableCost::decimal)
        .reduce(BigDecimal.ZERO, minimises() ? BigDecimal::min : BigDecimal::max);
  }

  /** The best finite cost of a table, or zero if it has none. */
  BigDecimal best(CostFunction table) {
    LongStream costs =
        table instanceof SparseTable sparse
            ? LongStream.concat(
                LongStream.of(sparse.defaultCost()),
                IntStream.range(0, sparse.rows()).mapToLong(row -> sparse.cost(sparse.tuple(row))))
            : Arrays.stream(((DenseTable) table).costs());
    LongSummaryStatistics finite =
        costs.filter(c -> c != CostFunction.FORBIDDEN).summaryStatistics();
    long best = minimises() ? finite.getMin() : finite.getMax();
    return BigDecimal.valueOf(finite.getCount() == 0 ? 0 : best, table.scale());
  }

  /** The bound for one cost, when all the others add up to no better than a sum. */
  CostBound beside(BigDecimal others) {
    return new CostBound(total.objective(), total.limit().subtract(gain(others)));
  }

  /** The worst finite cost of a function, or zero if that is worse. */
  BigDecimal worst(CostFunction function) {
    CostFunction.Bounds bounds = function.bounds();
    return BigDecimal.valueOf(minimises() ? bounds.max() : bounds.min(), function.scale());
  }
}
