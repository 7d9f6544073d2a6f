package dev.tandem.format.cnf;

import dev.tandem.format.cost.TableCost;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.SparseTable;
import dev.tandem.problem.Sum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes each clause a table with one costly tuple, in which all its literals are false. A wide one
 * is a sum of its true literals.
 */
final class Clauses {
  /** Up to this length, a clause's dense table is no larger than its sparse one. */
  private static final int LONGEST_DENSE = 3;

  private static final int LONGEST_TABLE = 30;

  /** A sum has no room for a weight past this, times its width. */
  private static final long HEAVIEST_SUM = 1L << 40;

  private static final Domain TRUTH = Domain.range(0, 1);

  private final ProblemBuilder problem;

  /** For each variable of the clause in hand, how many of its literals each value makes true. */
  private Map<Integer, long[]> truths = new LinkedHashMap<>();

  private final Map<CostFunction, CostFunction> amounts = new HashMap<>();
  private int variables;

  Clauses(String name) {
    this.problem = Problem.builder(name, Objective.MIN);
  }

  /** Adds a literal to the clause in hand. Variables count from 1. */
  void literal(int variable, boolean positive) {
    declare(variable);
    truths.computeIfAbsent(variable - 1, unused -> new long[2])[positive ? 1 : 0]++;
    Limits.ARITY.check(truths.size());
  }

  /** Ends the clause in hand. One that holds a literal and its negation is left out. */
  void end(String name, TableCost cost, String file, int line) {
    if (truths.values().stream().allMatch(counts -> counts[0] == 0 || counts[1] == 0)) {
      int[] tuple = truths.values().stream().mapToInt(counts -> counts[0] == 0 ? 0 : 1).toArray();
      boolean wide =
          tuple.length > LONGEST_TABLE
              && (cost.forbidden() || (cost.units() > 0 && cost.units() < HEAVIEST_SUM));
      add(name, wide ? atLeastOne(cost) : table(tuple, cost), file, line);
    }
    truths = new LinkedHashMap<>();
  }

  /** Ends the literals in hand, of which at most or at least so many should be true. */
  void endWithLimit(
      String name, String comparator, long most, TableCost cost, String file, int line) {
    Sum.Limit limit = new Sum.Limit(most, 0, cost.units());
    add(
        name,
        comparator.equals(">=") ? sum(limit, null, cost) : sum(null, limit, cost),
        file,
        line);
    truths = new LinkedHashMap<>();
  }

  private Sum atLeastOne(TableCost cost) {
    return sum(
        cost.forbidden() ? Sum.Limit.hard(1) : new Sum.Limit(1, cost.units(), 0), null, cost);
  }

  private void add(String name, CostFunction function, String file, int line) {
    int[] scope = truths.keySet().stream().mapToInt(Integer::intValue).toArray();
    problem.constraint(new Constraint(name, scope, function).at(file, line));
  }

  private Sum sum(Sum.@Nullable Limit atLeast, Sum.@Nullable Limit atMost, TableCost cost) {
    List<Sum.Term> terms = new ArrayList<>();
    for (long[] counts : truths.values()) {
      CostFunction amount = new DenseTable(new int[] {2}, 0, counts);
      terms.add(new Sum.Term(new int[] {terms.size()}, amounts.computeIfAbsent(amount, a -> a)));
    }
    int[] sizes = new int[terms.size()];
    Arrays.fill(sizes, 2);
    return new Sum(sizes, terms, 0, atLeast, atMost, cost.scale());
  }

  private static CostFunction table(int[] tuple, TableCost cost) {
    int[] sizes = new int[tuple.length];
    Arrays.fill(sizes, 2);
    if (tuple.length > LONGEST_DENSE) {
      return new SparseTable(sizes, cost.scale(), tuple, new long[] {cost.units()}, 0);
    }
    long[] costs = new long[1 << tuple.length];
    costs[Arrays.stream(tuple).reduce(0, (cell, value) -> 2 * cell + value)] = cost.units();
    return new DenseTable(sizes, cost.scale(), costs);
  }

  private void declare(int count) {
    while (variables < count) {
      problem.variable(Integer.toString(++variables), TRUTH);
    }
  }

  /** The problem, with at least so many variables. */
  ProblemBuilder problem(int declared) {
    declare(declared);
    return problem;
  }
}
