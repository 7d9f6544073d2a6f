package dev.tandem.format.uai;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.cost.FullTable;
import dev.tandem.format.cost.Scope;
import dev.tandem.format.cost.TableCost;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.format.text.Words;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Precision;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.Tabulation;
import dev.tandem.problem.Tuples;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * Reads a Markov or Bayes network. An entry costs minus its natural logarithm, so the least total
 * belongs to the greatest product, and an entry of zero is forbidden.
 */
@API(status = INTERNAL)
public final class UaiReader {
  private static final int PLACES = 9;
  private static final double UNITS = 1e9;

  /** Within this, a double holds a logarithm to all its {@link #PLACES}. */
  private static final double LARGEST_LOGARITHM = 1e6;

  /** Files round their probabilities, so a row may miss 1 by this much. */
  private static final double ROUNDING = 0.002;

  private static final int MOST_SUMS_SHOWN = 4;

  private final TextFile file;
  private final Words words;
  private final boolean logarithms;
  private final List<Domain> domains = new ArrayList<>();

  private UaiReader(TextFile file, Words words, boolean logarithms) {
    this.file = file;
    this.words = words;
    this.logarithms = logarithms;
  }

  /**
   * Reads a network, and the evidence that lies beside it.
   *
   * @param logarithms whether the entries are logarithms already, as in an .LG file
   */
  public static ProblemBuilder read(TextFile file, String name, boolean logarithms) {
    return file.read(
        text -> {
          Words words = new Words(text);
          try {
            return new UaiReader(file, words, logarithms).problem(name);
          } catch (InputException e) {
            throw file.locate(words.line(), e);
          }
        });
  }

  private boolean hasNext() throws IOException {
    while (words.upcoming() == '#') {
      words.skipLine();
    }
    return words.upcoming() >= 0;
  }

  private String word(String what) throws IOException {
    hasNext();
    return words.next(what);
  }

  private long count(String what) throws IOException {
    long count = Words.integer(word(what), what);
    if (count < 0) {
      throw new InputException(what + " cannot be negative, but is " + count);
    }
    return count;
  }

  private int count(String what, Limits limit) throws IOException {
    long count = count(what);
    limit.check(count);
    return (int) count;
  }

  private ProblemBuilder problem(String name) throws IOException {
    String kind = word("MARKOV or BAYES");
    if (!kind.matches("(?i)MARKOV|BAYES")) {
      throw new InputException("expected MARKOV or BAYES, but found " + Spelling.quote(kind));
    }
    ProblemBuilder problem = Problem.builder(name, Objective.MIN);
    Map<Integer, Domain> bySize = new HashMap<>();
    for (int i = 0, n = count("the number of variables", Limits.VARIABLES); i < n; i++) {
      int size = count("a domain size", Limits.DOMAIN);
      domains.add(bySize.computeIfAbsent(size, unused -> Domain.range(0, size - 1L)));
      problem.variable(Integer.toString(i), domains.get(i));
    }
    List<int[]> scopes = new ArrayList<>();
    for (int left = count("the number of tables", Limits.CONSTRAINTS); left > 0; left--) {
      scopes.add(scope());
    }
    boolean bayes = kind.equalsIgnoreCase("BAYES");
    boolean normalised = bayes;
    for (int i = 0; i < scopes.size(); i++) {
      Constraint table = table(i, scopes.get(i));
      normalised &= bayes && rowsSumToOne(table);
      problem.constraint(table);
    }
    if (hasNext()) {
      throw new InputException(
          "%s follows the %d tables that the file declares. Evidence belongs in a .evid file"
              .formatted(Spelling.quote(word("more")), scopes.size()));
    }
    file.note(
        0,
        "energy",
        "each cost is minus %s, to %d decimal places. An assignment's %s is exp(-cost)"
            .formatted(
                logarithms ? "an entry" : "the natural logarithm of an entry",
                PLACES,
                normalised ? "probability" : "unnormalised probability"));
    // Nine places of its logarithm give a probability to a billionth, however small it is.
    file.rounded(Precision.CUT);
    UaiEvidence.add(file, domains, problem);
    return problem;
  }

  /** Whether a table is a distribution of its last variable. If it is not, a note says so. */
  private boolean rowsSumToOne(Constraint constraint) {
    CostFunction table = constraint.function();
    long[] costs = Tuples.costs(table);
    int width = table.arity() == 0 ? 1 : table.size(table.arity() - 1);
    double units = Tabulation.powerOfTen(table.scale());
    double[] sums = new double[costs.length / width];
    for (int cell = 0; cell < costs.length; cell++) {
      sums[cell / width] +=
          costs[cell] == CostFunction.FORBIDDEN ? 0 : Math.exp(-costs[cell] / units);
    }
    List<String> wrong =
        Arrays.stream(sums)
            .filter(sum -> Math.abs(sum - 1) > ROUNDING)
            .limit(MOST_SUMS_SHOWN)
            .mapToObj(sum -> String.format(Locale.ROOT, "%.3f", sum).replaceFirst("\\.?0+$", ""))
            .toList();
    if (!wrong.isEmpty()) {
      file.note(
          constraint.line(),
          "unnormalised",
          "table %s has rows that sum to %s in place of 1, so exp(-cost) is not a probability"
              .formatted(constraint.name(), String.join(" and ", wrong)));
    }
    return wrong.isEmpty();
  }

  private int[] scope() throws IOException {
    int[] scope = new int[count("the size of a scope", Limits.ARITY)];
    for (int i = 0; i < scope.length; i++) {
      long variable = count("a variable's index");
      if (variable >= domains.size()) {
        throw new InputException(
            "there is no variable %d: they run from 0 to %d"
                .formatted(variable, domains.size() - 1));
      }
      scope[i] = (int) variable;
    }
    if (new Scope(scope).variables().length < scope.length) {
      throw new InputException("a scope names a variable twice");
    }
    return scope;
  }

  private Constraint table(int index, int[] scope) throws IOException {
    long entries = count("the number of a table's entries");
    int line = words.line();
    FullTable table = new FullTable(file, new Scope(scope).sizes(v -> domains.get(v).size()));
    if (entries != table.cells()) {
      throw new InputException(
          "table %d declares %d entries, but its scope has %d tuples"
              .formatted(index, entries, table.cells()));
    }
    for (int i = 0; i < entries; i++) {
      table.add(cost(word("an entry of a table")), words.line());
    }
    return new Constraint("f" + index, scope, table.build()).at(file.name(), line);
  }

  private TableCost cost(String entry) {
    if (logarithms && entry.matches("(?i)-inf(inity)?")) {
      return TableCost.FORBIDDEN;
    }
    if (!TableCost.isNumber(entry)) {
      throw new InputException(
          "the entry %s is not a number%s"
              .formatted(
                  Spelling.quote(entry),
                  entry.contains(",") ? ". Write a decimal point, not a comma" : ""));
    }
    double logarithm = logarithms ? Double.parseDouble(entry) : logarithm(entry);
    if (!logarithms && logarithm == Double.NEGATIVE_INFINITY) {
      return TableCost.FORBIDDEN;
    }
    if (Math.abs(logarithm) > LARGEST_LOGARITHM) {
      throw new InputException(
          "the logarithm %s is beyond a million. For a probability of 0, write -inf"
              .formatted(Spelling.brief(entry)));
    }
    return new TableCost(Math.round(-logarithm * UNITS), PLACES);
  }

  private static double logarithm(String entry) {
    double near = Double.parseDouble(entry);
    if (near >= Double.MIN_NORMAL && Double.isFinite(near)) {
      return StrictMath.log(near);
    }
    BigDecimal exact = new BigDecimal(entry);
    if (exact.signum() < 0) {
      throw new InputException(
          "the entry %s is negative. If the entries are logarithms, name the file .LG"
              .formatted(Spelling.brief(entry)));
    }
    // An entry such as 1e-400 is beyond a double, but it is not zero.
    int exponent = exact.precision() - exact.scale();
    return StrictMath.log(exact.scaleByPowerOfTen(-exponent).doubleValue())
        + exponent * StrictMath.log(10);
  }
}
