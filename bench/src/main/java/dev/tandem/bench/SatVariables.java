package dev.tandem.bench;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import com.google.ortools.util.Domain;
import dev.tandem.problem.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A problem's variables in CP-SAT: a Boolean for each value of a small domain, and an integer for a
 * large one. The other form is added only if a constraint needs it.
 */
final class SatVariables {
  private static final int MOST_BOOLEANS = 64;

  private record Subset(int variable, BitSet values) {}

  private final CpModel model;
  private final int[] sizes;
  private final Map<Integer, Literal[]> booleans = new HashMap<>();
  private final Map<Integer, IntVar> indices = new HashMap<>();
  private final Map<Subset, Literal> subsets = new HashMap<>();

  SatVariables(CpModel model, Problem problem) {
    this.model = model;
    this.sizes = problem.variables().stream().mapToInt(v -> v.domain().size()).toArray();
    for (int variable = 0; variable < sizes.length; variable++) {
      if (isSmall(variable)) {
        booleans.put(variable, exactlyOneOf(sizes[variable]));
      } else {
        indices.put(variable, model.newIntVar(0, sizes[variable] - 1L, ""));
      }
    }
  }

  boolean isSmall(int variable) {
    return sizes[variable] <= MOST_BOOLEANS;
  }

  private Literal[] exactlyOneOf(int size) {
    if (size == 2) {
      BoolVar second = model.newBoolVar("");
      return new Literal[] {second.not(), second};
    }
    Literal[] literals =
        IntStream.range(0, size).mapToObj(unused -> model.newBoolVar("")).toArray(Literal[]::new);
    model.addExactlyOne(literals);
    return literals;
  }

  /** For each value, whether the variable takes it. */
  Literal[] booleans(int variable) {
    return booleans.computeIfAbsent(variable, v -> linked(index(v), exactlyOneOf(sizes[v])));
  }

  private IntVar index(int variable) {
    IntVar index = indices.get(variable);
    if (index == null) {
      index = model.newIntVar(0, sizes[variable] - 1L, "");
      indices.put(variable, index);
      linked(index, booleans(variable));
    }
    return index;
  }

  private Literal[] linked(IntVar index, Literal[] literals) {
    for (int value = 0; value < literals.length; value++) {
      model.addEquality(index, value).onlyEnforceIf(literals[value]);
      model.addDifferent(index, value).onlyEnforceIf(literals[value].not());
    }
    return literals;
  }

  /** Whether the variable takes one of these values. */
  Literal isIn(int variable, BitSet values) {
    int size = sizes[variable];
    if (values.isEmpty() || values.cardinality() == size) {
      return values.isEmpty() ? model.falseLiteral() : model.trueLiteral();
    }
    if (isSmall(variable) && values.cardinality() == 1) {
      return booleans(variable)[values.nextSetBit(0)];
    }
    if (isSmall(variable) && values.cardinality() == size - 1) {
      return booleans(variable)[values.nextClearBit(0)].not();
    }
    return subsets.computeIfAbsent(new Subset(variable, values), this::define);
  }

  private Literal define(Subset subset) {
    BoolVar member = model.newBoolVar("");
    int variable = subset.variable();
    if (isSmall(variable)) {
      Literal[] literals = booleans(variable);
      model.addExactlyOne(
          Stream.concat(
                  subset.values().stream().mapToObj(v -> literals[v]), Stream.of(member.not()))
              .toList());
    } else {
      Domain domain = Domain.fromValues(subset.values().stream().asLongStream().toArray());
      model.addLinearExpressionInDomain(index(variable), domain).onlyEnforceIf(member);
      model
          .addLinearExpressionInDomain(index(variable), domain.complement())
          .onlyEnforceIf(member.not());
    }
    return member;
  }

  Literal allOf(List<Literal> literals) {
    BoolVar all = model.newBoolVar("");
    model.addBoolAnd(literals).onlyEnforceIf(all);
    model.addBoolOr(List.<Literal>of(all)).onlyEnforceIf(literals.toArray(Literal[]::new));
    return all;
  }

  /** The amount that goes with the variable's value, as a part of a linear expression. */
  LinearArgument term(int variable, long[] amounts) {
    if (!isSmall(variable)) {
      return number(variable, amounts);
    }
    LinearExprBuilder sum = LinearExpr.newBuilder();
    boolean constant = LongStream.of(amounts).allMatch(amount -> amount == amounts[0]);
    for (int value = 0; value < amounts.length && !constant; value++) {
      if (amounts[value] != 0) {
        sum.addTerm(booleans(variable)[value], amounts[value]);
      }
    }
    return constant ? LinearExpr.constant(amounts[0]) : sum;
  }

  /** The same in terms of one integer, as intervals need it. */
  LinearArgument number(int variable, long[] amounts) {
    List<LinearExpr> pieces = new ArrayList<>();
    boolean convex = true;
    long slope = Long.MIN_VALUE;
    for (int i = 1; i < amounts.length; i++) {
      long next = amounts[i] - amounts[i - 1];
      if (next != slope) {
        convex &= next > slope;
        slope = next;
        pieces.add(LinearExpr.affine(index(variable), slope, amounts[i] - slope * i));
      }
    }
    if (pieces.size() <= 1) {
      return pieces.isEmpty() ? LinearExpr.constant(amounts[0]) : pieces.get(0);
    }
    LongSummaryStatistics range = LongStream.of(amounts).summaryStatistics();
    IntVar amount = model.newIntVar(range.getMin(), range.getMax(), "");
    if (convex) {
      model.addMaxEquality(amount, pieces);
    } else {
      model.addElement(index(variable), amounts, amount);
    }
    return amount;
  }

  int[] assignment(CpSolver solver) {
    return IntStream.range(0, sizes.length)
        .map(
            variable ->
                isSmall(variable)
                    ? IntStream.range(0, sizes[variable])
                        .filter(value -> solver.booleanValue(booleans(variable)[value]))
                        .findFirst()
                        .orElseThrow()
                    : (int) solver.value(index(variable)))
        .toArray();
  }
}
