package dev.tandem.bench;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CumulativeConstraint;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.IntervalVar;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import dev.tandem.problem.AllDifferent;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Runs;
import dev.tandem.problem.Sum;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A problem as a practised user would write it for CP-SAT. Its objective is the score. */
final class SatModel {
  final CpModel model = new CpModel();
  private final Problem problem;
  private final SatVariables variables;
  private final LinearExprBuilder objective = LinearExpr.newBuilder();
  private final IdentityHashMap<CostFunction, SatTable> tables = new IdentityHashMap<>();

  SatModel(Problem problem) {
    this.problem = problem;
    this.variables = new SatVariables(model, problem);
    for (Constraint constraint : problem.constraints()) {
      try {
        add(constraint);
      } catch (InputException e) {
        throw new InputException(
            "CP-SAT has no model of constraint " + constraint.name() + ": " + e.getMessage(), e);
      }
    }
    model.minimize(objective);
  }

  int[] assignment(CpSolver solver) {
    return variables.assignment(solver);
  }

  /** The cost that a value of the objective stands for. */
  BigDecimal cost(long score) {
    return BigDecimal.valueOf(
        problem.objective() == Objective.MIN ? score : -score, problem.scoring().scale());
  }

  private void add(Constraint constraint) {
    int[] scope = IntStream.range(0, constraint.arity()).map(constraint::variable).toArray();
    CostFunction function = constraint.function();
    if (function instanceof Sum sum) {
      addSum(sum, scope);
    } else if (function instanceof Runs runs) {
      addRuns(runs, scope);
    } else if (function instanceof Cumulative cumulative) {
      addCumulative(cumulative, scope);
    } else if (function instanceof AllDifferent different) {
      addAllDifferent(different, scope);
    } else {
      objective.addTerm(table(function, scope), problem.scoring().score(function, 1));
    }
  }

  private LinearArgument table(CostFunction function, int[] scope) {
    return tables.computeIfAbsent(function, SatTable::new).apply(model, variables, scope);
  }

  private void addSum(Sum sum, int[] scope) {
    if (sum.exactScale() != sum.scale()) {
      throw new InputException("its costs are rounded");
    }
    LinearExprBuilder load = LinearExpr.newBuilder();
    for (Sum.Term term : sum.terms()) {
      int[] own = Arrays.stream(term.positions()).map(position -> scope[position]).toArray();
      load.addTerm(
          table(term.amount(), own),
          BigInteger.TEN.pow(sum.loadScale() - term.amount().scale()).longValueExact());
    }
    Sum.Limit least = sum.atLeast();
    Sum.Limit most = sum.atMost();
    if (least != null && most != null && least.load() > most.load()) {
      throw new InputException("its limits cross");
    }
    if (least != null && !least.isHard()) {
      load.add(slack(sum, least, least.load() - sum.leastLoad()));
    }
    if (most != null && !most.isHard()) {
      load.addTerm(slack(sum, most, sum.mostLoad() - most.load()), -1);
    }
    model.addLinearConstraint(
        load,
        least == null ? Long.MIN_VALUE : least.load(),
        most == null ? Long.MAX_VALUE : most.load());
  }

  /** How far the load is past a soft limit, which the objective pays for. */
  private IntVar slack(Sum sum, Sum.Limit limit, long farthest) {
    long perUnit = problem.scoring().score(sum, limit.perUnit());
    long penalty = problem.scoring().score(sum, limit.penalty());
    if (perUnit < 0 || penalty < 0) {
      throw new InputException("it rewards passing a limit");
    }
    IntVar slack = model.newIntVar(0, Math.max(0, farthest), "");
    objective.addTerm(slack, perUnit);
    if (penalty > 0) {
      BoolVar passed = model.newBoolVar("");
      model.addEquality(slack, 0).onlyEnforceIf(passed.not());
      objective.addTerm(passed, penalty);
    }
    return slack;
  }

  /**
   * No window of one more than the longest run is full, and no short run has gaps on both sides.
   */
  private void addRuns(Runs runs, int[] scope) {
    List<Literal> outside = new ArrayList<>();
    for (int position = 0; position < scope.length; position++) {
      boolean[] members = runs.members()[position];
      BitSet values = new BitSet();
      IntStream.range(0, members.length).filter(value -> members[value]).forEach(values::set);
      outside.add(variables.isIn(scope[position], values).not());
    }
    for (int first = 0; first < scope.length; first++) {
      if (runs.atMost() < scope.length - first) {
        model.addBoolOr(outside.subList(first, first + runs.atMost() + 1));
      }
      for (int end = first + 1;
          first > 0 && end < scope.length && end - first < runs.atLeast();
          end++) {
        List<Literal> clause = new ArrayList<>(outside.subList(first, end));
        clause.add(outside.get(first - 1).not());
        clause.add(outside.get(end).not());
        model.addBoolOr(clause);
      }
    }
  }

  private void addCumulative(Cumulative resource, int[] scope) {
    int[] tasks =
        IntStream.range(0, scope.length).filter(task -> resource.durations()[task] > 0).toArray();
    IntervalVar[] intervals =
        Arrays.stream(tasks)
            .mapToObj(
                task ->
                    model.newFixedSizeIntervalVar(
                        variables.number(scope[task], resource.starts()[task]),
                        resource.durations()[task],
                        ""))
            .toArray(IntervalVar[]::new);
    if (resource.isNoOverlap()) {
      model.addNoOverlap(intervals);
      return;
    }
    long peak = LongStream.of(resource.capacities()).max().orElse(0);
    CumulativeConstraint cumulative = model.addCumulative(peak);
    for (int i = 0; i < tasks.length; i++) {
      cumulative.addDemand(intervals[i], resource.demands()[tasks[i]]);
      if (resource.byTime() && resource.demands()[tasks[i]] > 0) {
        model.addGreaterOrEqual(intervals[i].getStartExpr(), 0);
        model.addLessOrEqual(intervals[i].getEndExpr(), resource.capacities().length);
      }
    }
    for (int time = 0; resource.byTime() && time < resource.capacities().length; time++) {
      cumulative.addDemand(model.newFixedInterval(time, 1, ""), peak - resource.capacityAt(time));
    }
    if (Arrays.stream(scope).allMatch(variables::isSmall)) {
      addLoadAtEachTime(resource, scope);
    }
  }

  /** These rows repeat the cumulative, and give a far better linear relaxation. */
  private void addLoadAtEachTime(Cumulative resource, int[] scope) {
    TreeMap<Long, LinearExprBuilder> loads = new TreeMap<>();
    Arrays.stream(resource.starts())
        .flatMapToLong(Arrays::stream)
        .forEach(time -> loads.put(time, LinearExpr.newBuilder()));
    for (long time = 0; resource.byTime() && time < resource.capacities().length; time++) {
      loads.put(time, LinearExpr.newBuilder());
    }
    for (int task = 0; task < scope.length; task++) {
      for (int value = 0; value < resource.size(task); value++) {
        long start = resource.starts()[task][value];
        for (LinearExprBuilder load :
            loads.subMap(start, start + resource.durations()[task]).values()) {
          load.addTerm(variables.booleans(scope[task])[value], resource.demands()[task]);
        }
      }
    }
    loads.forEach((time, load) -> model.addLessOrEqual(load, resource.capacityAt(time)));
  }

  private void addAllDifferent(AllDifferent different, int[] scope) {
    model.addAllDifferent(
        IntStream.range(0, scope.length)
            .mapToObj(
                i ->
                    variables.number(
                        scope[i], Arrays.stream(different.keys()[i]).asLongStream().toArray()))
            .toList());
  }
}
