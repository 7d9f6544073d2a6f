package dev.tandem.bench;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Tabulation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A function of a few variables, in CP-SAT. Values that it treats alike share a literal, so that a
 * forbidden pattern is one clause, and "works on Saturday or Sunday" is one Boolean.
 */
final class SatTable {
  private static final int MOST_TUPLES = 1 << 20;

  /** The tuples that take a value from each of these sets all have this cost. */
  private record Box(List<BitSet> sets, long cost) {}

  private final CostFunction function;
  private final int[] sizes;
  private final List<Box> boxes = new ArrayList<>();

  /** The finite cost of most boxes, which needs no literal. */
  private final long usual;

  SatTable(CostFunction function) {
    this.function = function;
    this.sizes = IntStream.range(0, function.arity()).map(function::size).toArray();
    if (IntStream.of(sizes).asDoubleStream().reduce(1, (a, b) -> a * b) > MOST_TUPLES) {
      throw new InputException("it is too wide for a table. Write it as a declared constraint");
    }
    if (sizes.length > 1) {
      findBoxes();
    }
    Map<Long, Integer> counts = new LinkedHashMap<>(Map.of(0L, 0));
    boxes.stream()
        .filter(box -> box.cost() != CostFunction.FORBIDDEN)
        .forEach(box -> counts.merge(box.cost(), 1, Integer::sum));
    this.usual = Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private void findBoxes() {
    int last = sizes.length - 1;
    List<List<BitSet>> classes = IntStream.range(0, last).mapToObj(this::classesAt).toList();
    int[] counts = classes.stream().mapToInt(List::size).toArray();
    int[] chosen = new int[last];
    int[] tuple = new int[sizes.length];
    do {
      List<BitSet> prefix = new ArrayList<>();
      for (int position = 0; position < last; position++) {
        prefix.add(classes.get(position).get(chosen[position]));
        tuple[position] = prefix.get(position).nextSetBit(0);
      }
      Map<Long, BitSet> byCost = new LinkedHashMap<>();
      for (tuple[last] = 0; tuple[last] < sizes[last]; tuple[last]++) {
        byCost.computeIfAbsent(function.cost(tuple), unused -> new BitSet()).set(tuple[last]);
      }
      byCost.forEach(
          (cost, values) -> {
            List<BitSet> sets = new ArrayList<>(prefix);
            sets.add(values);
            boxes.add(new Box(sets, cost));
          });
    } while (Tabulation.advance(chosen, counts));
  }

  /** Groups the values at a position that give the same cost whatever the others are. */
  private List<BitSet> classesAt(int position) {
    int[] others = sizes.clone();
    others[position] = 1;
    Map<List<Long>, BitSet> classes = new LinkedHashMap<>();
    for (int value = 0; value < sizes[position]; value++) {
      List<Long> costs = new ArrayList<>();
      int[] rest = new int[sizes.length];
      do {
        int[] tuple = rest.clone();
        tuple[position] = value;
        costs.add(function.cost(tuple));
      } while (Tabulation.advance(rest, others));
      classes.computeIfAbsent(costs, unused -> new BitSet()).set(value);
    }
    return List.copyOf(classes.values());
  }

  /** Rules out the forbidden tuples of these variables, and returns the cost of the others. */
  LinearArgument apply(CpModel model, SatVariables variables, int[] scope) {
    if (scope.length == 0) {
      long cost = function.cost(scope);
      if (cost == CostFunction.FORBIDDEN) {
        model.addBoolOr(List.<Literal>of());
      }
      return LinearExpr.constant(cost == CostFunction.FORBIDDEN ? 0 : cost);
    }
    if (scope.length == 1) {
      return applyUnary(model, variables, scope[0]);
    }
    LinearExprBuilder cost = LinearExpr.newBuilder().add(usual);
    for (Box box : boxes) {
      if (box.cost() != usual) {
        List<Literal> inside =
            IntStream.range(0, scope.length)
                .mapToObj(i -> variables.isIn(scope[i], box.sets().get(i)))
                .toList();
        if (box.cost() == CostFunction.FORBIDDEN) {
          model.addBoolOr(inside.stream().map(Literal::not).toList());
        } else {
          cost.addTerm(variables.allOf(inside), box.cost() - usual);
        }
      }
    }
    return cost;
  }

  private LinearArgument applyUnary(CpModel model, SatVariables variables, int variable) {
    long[] costs = new long[sizes[0]];
    BitSet forbidden = new BitSet();
    for (int value = 0; value < costs.length; value++) {
      long cost = function.cost(new int[] {value});
      forbidden.set(value, cost == CostFunction.FORBIDDEN);
      costs[value] = forbidden.get(value) ? 0 : cost;
    }
    if (!forbidden.isEmpty()) {
      model.addBoolOr(List.of(variables.isIn(variable, forbidden).not()));
    }
    return variables.term(variable, costs);
  }
}
