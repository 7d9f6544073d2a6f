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
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Makes each clause a table with one costly tuple: the one in which all its literals are false. */
final class Clauses {
  /** Up to this length, a clause's dense table is no larger than its sparse one. */
  private static final int LONGEST_DENSE = 3;

  private static final Domain TRUTH = Domain.range(0, 1);

  private final ProblemBuilder problem;

  /** For each variable of the clause in hand, by its index, the value that makes it false. */
  private Map<Integer, Integer> falsifying = new LinkedHashMap<>();

  private boolean alwaysTrue;
  private int variables;

  Clauses(String name) {
    this.problem = Problem.builder(name, Objective.MIN);
  }

  /** Adds a literal to the clause in hand. Variables count from 1. */
  void literal(int variable, boolean positive) {
    declare(variable);
    int value = positive ? 0 : 1;
    Integer earlier = falsifying.putIfAbsent(variable - 1, value);
    alwaysTrue |= earlier != null && earlier != value;
    Limits.ARITY.check(falsifying.size());
  }

  /** Ends the clause in hand. One that holds a literal and its negation is left out. */
  void end(String name, TableCost cost, String file, int line) {
    if (!alwaysTrue) {
      int[] scope = falsifying.keySet().stream().mapToInt(Integer::intValue).toArray();
      int[] tuple = falsifying.values().stream().mapToInt(Integer::intValue).toArray();
      problem.constraint(new Constraint(name, scope, table(tuple, cost)).at(file, line));
    }
    falsifying = new LinkedHashMap<>();
    alwaysTrue = false;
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
