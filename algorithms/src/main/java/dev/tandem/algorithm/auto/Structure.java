package dev.tandem.algorithm.auto;

import dev.tandem.expression.Conditions;
import dev.tandem.expression.Formula;
import dev.tandem.local.LocalProblem;
import dev.tandem.problem.ComputedFunction;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Declared;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.Tabulation;
import java.math.BigDecimal;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * An agent's constraints as tables and sums. An all-different becomes a table for each pair, since
 * a search must know which pair clashes. Agents that share a constraint take it apart alike.
 */
final class Structure {
  /** How formulas are treated. */
  private enum Use {
    /** Every piece is true of the problem: hard conditions are added, and nothing is rounded. */
    INFERENCE,
    /** Conditions and terms stand in for their formula where they can. */
    SEARCH
  }

  private final LocalProblem local;
  private final Scoring scoring;
  private final Use use;
  private final long ceiling;
  private final Map<CostFunction, CostProfile> profiles;
  private final Map<Declared, Conditions> declaredConditions;
  private final Map<int[], JointTable> scopes = new TreeMap<>(Arrays::compare);
  private final List<BoundedSum> sums = new ArrayList<>();
  private final IdentityHashMap<CostFunction, Object> identities = new IdentityHashMap<>();

  private Structure(
      LocalProblem local,
      Use use,
      long ceiling,
      Map<CostFunction, CostProfile> profiles,
      Map<Declared, Conditions> declaredConditions) {
    this.local = local;
    this.scoring = local.scoring();
    this.use = use;
    this.ceiling = ceiling;
    this.profiles = profiles;
    this.declaredConditions = declaredConditions;
    local.constraints().forEach(this::add);
  }

  /**
   * The pieces from which proofs may be made. A formula that is all hard conditions is left out.
   */
  static Structure forInference(LocalProblem local) {
    return new Structure(
        local, Use.INFERENCE, Long.MAX_VALUE, new IdentityHashMap<>(), new IdentityHashMap<>());
  }

  /** The pieces for a search, in which a condition whose penalty reaches the ceiling is graded. */
  Structure forSearch(long itsCeiling) {
    return new Structure(local, Use.SEARCH, itsCeiling, profiles, declaredConditions);
  }

  LocalProblem local() {
    return local;
  }

  /** In an order on which any two agents agree. */
  List<JointTable> scopes() {
    return List.copyOf(scopes.values());
  }

  List<BoundedSum> sums() {
    return sums;
  }

  /** Whether no constraint joins this agent to more than one neighbour, or is a sum. */
  boolean isBinary() {
    return sums.isEmpty() && scopes.values().stream().allMatch(scope -> scope.others() <= 1);
  }

  private void add(Constraint constraint) {
    CostFunction function = constraint.function();
    if (function instanceof ComputedFunction && function.arity() > 1) {
      Conditions conditions =
          function instanceof Declared declared
              ? declaredConditions.computeIfAbsent(
                  declared, unused -> DeclaredConditions.of(declared, scoring.objective()))
              : function instanceof Formula formula ? formula.conditions() : Conditions.NONE;
      boolean replaced = canReplace(function, conditions);
      addConditions(constraint, conditions, !replaced);
      if (replaced) {
        return;
      }
    }
    int[] variables = IntStream.range(0, constraint.arity()).map(constraint::variable).toArray();
    add(
        new Piece(
            variables,
            identities.computeIfAbsent(function, unused -> new Object()),
            tuple -> {
              long cost = function.cost(tuple);
              return cost == CostFunction.FORBIDDEN
                  ? Piece.FORBIDDEN
                  : scoring.score(function, cost);
            },
            profiles.computeIfAbsent(function, f -> CostProfile.of(f, scoring)),
            function.bounds().hard(),
            false));
  }

  private boolean canReplace(CostFunction formula, Conditions conditions) {
    if (use == Use.INFERENCE) {
      return conditions.whole() && formula.bounds().min() == 0 && formula.bounds().max() == 0;
    }
    return conditions.whole()
        && conditions.sums().stream().allMatch(sum -> isGraded(sum.penalty()))
        && conditions.distincts().stream()
            .allMatch(distinct -> distinct.perPair() || isGraded(distinct.penalty()));
  }

  private boolean isGraded(double penalty) {
    return Double.isInfinite(penalty) || (use == Use.SEARCH && score(penalty) >= ceiling);
  }

  private long score(double cost) {
    return scoring.compression().isNone()
        ? Math.round(cost * Tabulation.powerOfTen(scoring.scale()))
        : scoring.scoreOf(BigDecimal.valueOf(cost).movePointRight(scoring.scale()).toBigInteger());
  }

  private void addConditions(Constraint constraint, Conditions conditions, boolean guides) {
    int own = 0;
    while (constraint.variable(own) != local.id()) {
      own++;
    }
    for (Conditions.Sum sum : conditions.sums()) {
      int at = indexOf(sum.positions(), own);
      if (at >= 0 && isGraded(sum.penalty())) {
        addSum(constraint, sum, at, guides);
      }
    }
    for (Conditions.Distinct distinct : conditions.distincts()) {
      int at = indexOf(distinct.positions(), own);
      for (int other = 0; at >= 0 && other < distinct.positions().length; other++) {
        if (other != at && (isGraded(distinct.penalty()) || (use == Use.SEARCH && !guides))) {
          addPair(constraint, distinct, at, other, guides);
        }
      }
    }
    for (Conditions.Term term : conditions.terms()) {
      if (term.position() == own && use == Use.SEARCH && !guides) {
        long[] scores = Arrays.stream(term.costs()).mapToLong(this::score).toArray();
        int[] alone = {local.id()};
        add(
            new Piece(
                alone,
                new Object(),
                tuple -> scores[tuple[0]],
                CostProfile.of(scores),
                false,
                false));
      }
    }
  }

  private static int indexOf(int[] positions, int position) {
    return IntStream.range(0, positions.length)
        .filter(i -> positions[i] == position)
        .findFirst()
        .orElse(-1);
  }

  private void addSum(Constraint constraint, Conditions.Sum sum, int own, boolean guide) {
    IntUnaryOperator slotAt = at -> local.slotOf(constraint.variable(sum.positions()[at]));
    List<Integer> others =
        IntStream.range(0, sum.positions().length)
            .filter(at -> at != own)
            .boxed()
            .sorted(Comparator.comparingInt(slotAt::applyAsInt))
            .toList();
    boolean hard = Double.isInfinite(sum.penalty());
    sums.add(
        new BoundedSum(
            sum.terms()[own],
            others.stream().mapToInt(slotAt::applyAsInt).toArray(),
            others.stream().map(at -> sum.terms()[at]).toArray(long[][]::new),
            sum.least(),
            sum.most(),
            hard && sum.exact(),
            guide ? 0 : hard ? scoring.hardWeight() : score(sum.penalty())));
  }

  private void addPair(
      Constraint constraint, Conditions.Distinct distinct, int own, int other, boolean guide) {
    long[] ownKeys = distinct.keys()[own];
    long[] keys = distinct.keys()[other];
    boolean hard = Double.isInfinite(distinct.penalty());
    long clash = hard ? Piece.FORBIDDEN : score(distinct.penalty());
    add(
        new Piece(
            new int[] {local.id(), constraint.variable(distinct.positions()[other])},
            List.of(LongBuffer.wrap(ownKeys), LongBuffer.wrap(keys), clash, guide),
            tuple -> ownKeys[tuple[0]] == keys[tuple[1]] ? clash : 0,
            hard ? CostProfile.of() : CostProfile.of(0, clash),
            hard,
            guide));
  }

  private void add(Piece piece) {
    int[] variables = Arrays.stream(piece.variables()).sorted().toArray();
    scopes
        .computeIfAbsent(
            variables,
            unused ->
                new JointTable(
                    local,
                    Arrays.stream(variables).map(local::slotOf).filter(s -> s >= 0).toArray()))
        .add(piece);
  }
}
