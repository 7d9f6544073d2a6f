package dev.tandem.format.global;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Interval;
import dev.tandem.format.cost.CostBound;
import dev.tandem.format.cost.Formulas;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Sum;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.apiguardian.api.API;

/** Makes the constraints that one file names by a keyword. */
@API(status = INTERNAL)
public final class GlobalFunctions {
  /**
   * These become tables where they are small, and are always tested against the bound. Checkpoints
   * recognise a problem by the form of its costs, so that form must stay.
   */
  private static final Set<String> TABULATED =
      Set.of(">=", ">", "<=", "<", "=", "disj", "sdisj", "salldiff", "salldiffdp", "salldiffkp");

  /** These are never a sum or an all-different. */
  private static final Set<String> NO_SUMS =
      Set.of(
          ">=",
          ">",
          "<=",
          "<",
          "=",
          "disj",
          "sdisj",
          "sregular",
          "sregulardp",
          "wregular",
          "max",
          "smaxdp");

  private final List<Domain> domains;
  private final Formulas tabulated;
  private final Formulas computed;

  /** {@code domains} holds the domain of each of the problem's variables. */
  public GlobalFunctions(
      TextFile file, Objective objective, List<Domain> domains, IntFunction<String> variableName) {
    this.domains = domains;
    this.tabulated = new Formulas(file, objective, variableName);
    this.computed = new Formulas(file, objective, variableName).withTinyTablesOnly();
  }

  /** The refusal of a keyword that is not read. */
  public static InputException unsupported(String keyword) {
    return new InputException(
        "the global cost function %s is not supported. Write it as tables"
            .formatted(Spelling.quote(keyword)));
  }

  /**
   * Reads the parameters of a function over some variables. Soft limits on several counts become a
   * sum each, under the one name. An error has no place yet.
   */
  public List<Constraint> read(
      String name,
      int line,
      String keyword,
      int[] scope,
      GlobalArguments arguments,
      CostBound bound)
      throws IOException {
    String kind = keyword.toLowerCase(Locale.ROOT);
    if (scope.length == 0 && !TABULATED.contains(kind)) {
      throw new InputException(Spelling.quote(keyword) + " needs at least one variable");
    }
    GlobalTerms terms = new GlobalTerms(arguments, scope, domains, bound.objective());
    if (kind.equals("alldiff") || kind.equals("gcc")) {
      terms.knowValuesByName();
    } else if (kind.matches(".*(alldiff|gcc|among|same|regular|overlap).*")
        && terms.namesHaveMoved()) {
      arguments.note(
          kind
              + " compares values by their places in the domains, as toulbar2 does, but a name has"
              + " different places there. Only alldiff and gcc compare names");
    }
    int total = cost(kind, keyword, terms);
    int cost = within(bound, terms, total, TABULATED.contains(kind));
    Formulas formulas = TABULATED.contains(kind) ? tabulated : computed;
    if (NO_SUMS.contains(kind)) {
      return List.of(formulas.constraint(name, line, terms.builder, cost));
    }
    // Hard limits stay together, since they are one violation however many of them are broken.
    List<Integer> parts = terms.partsOf(total);
    if (parts.size() > 1 && cost == total && !terms.builder.build(cost).interval().infinite()) {
      List<Constraint> sums =
          parts.stream()
              .map(part -> formulas.recognised(name, line, terms.builder, part, true))
              .toList();
      if (sums.stream().allMatch(part -> part.function() instanceof Sum)) {
        return sums;
      }
    }
    return List.of(formulas.recognised(name, line, terms.builder, cost, true));
  }

  private static int cost(String kind, String keyword, GlobalTerms terms) throws IOException {
    SumFunctions sums = new SumFunctions(terms);
    CountFunctions counts = new CountFunctions(terms);
    return switch (kind) {
      case ">=", ">", "<=", "<", "=", "disj", "sdisj" -> new TaskFunctions(terms, kind).read();
      case "salldiff", "salldiffdp" -> counts.allDifferent(false);
      case "salldiffkp" -> counts.allDifferent(true);
      case "walldiff", "walldifferent" -> counts.allDifferentByValue();
      case "alldiff" -> counts.allDifferentExcept();
      case "samong", "samongdp" -> counts.softAmong();
      case "wamong" -> counts.among();
      case "wvaramong" -> counts.amongToVariable();
      case "gcc" -> counts.hardCardinality();
      case "sgcc" -> counts.softCardinality();
      case "sgccdp" -> counts.summedCardinality();
      case "sgcckp" -> counts.knapsackCardinality();
      case "wgcc" -> counts.cardinality();
      case "ssame" -> counts.softSame();
      case "wsame" -> counts.same(false);
      case "wsamegcc" -> counts.same(true);
      case "wsum" -> sums.sum();
      case "wvarsum" -> sums.sumToVariable();
      case "woverlap" -> sums.overlap();
      case "knapsack" -> sums.knapsack();
      case "knapsackc" -> sums.knapsackWithConflicts();
      case "knapsackp" -> sums.knapsackOfLists();
      case "knapsackv" -> sums.knapsackOfTriples();
      case "clique" -> sums.clique();
      case "wdiverse", "whdiverse", "wtdiverse" -> sums.diverse();
      case "sregular", "sregulardp" -> new RegularFunctions(terms).distance();
      case "wregular" -> new RegularFunctions(terms).weightedPath();
      case "max", "smaxdp" -> worstChoice(terms);
      default -> throw unsupported(keyword);
    };
  }

  /** {@code smaxdp}: each variable's value has a cost, and only the worst of them counts. */
  private static int worstChoice(GlobalTerms terms) throws IOException {
    int otherwise = terms.readCost();
    Map<Integer, Integer> costs = new HashMap<>();
    for (long left = terms.arguments.count("the number of costs"); left > 0; left--) {
      int position = terms.readPosition();
      int taken = terms.is(position, terms.readValue(position));
      int others = costs.getOrDefault(position, otherwise);
      costs.put(position, terms.builder.choose(taken, terms.readCost(), others));
    }
    int worst = terms.zero;
    for (int position : terms.all()) {
      worst = terms.worse(worst, costs.getOrDefault(position, otherwise));
    }
    return worst;
  }

  /** Forbids a cost from the bound on. */
  private static int within(CostBound bound, GlobalTerms terms, int cost, boolean always) {
    ExpressionBuilder builder = terms.builder;
    Interval interval = builder.build(cost).interval();
    BigDecimal limit = bound.limit().stripTrailingZeros();
    int places = Math.max(interval.places(), limit.scale());
    if (places > 0) {
      // As doubles, 3 * 0.7 falls short of 2.1. Half a unit of the last decimal absorbs that.
      limit = limit.subtract(BigDecimal.valueOf(terms.minimises() ? 5 : -5, places + 1));
    }
    double edge = limit.doubleValue();
    if (!always && (terms.minimises() ? interval.high() < edge : interval.low() > edge)) {
      return cost;
    }
    int allowed = builder.compare(cost, terms.minimises() ? "<" : ">", builder.constant(edge));
    return builder.choose(allowed, cost, terms.forbidden);
  }
}
