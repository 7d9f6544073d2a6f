package dev.tandem.format.cnf;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.cost.CostBound;
import dev.tandem.format.cost.TableCost;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.format.text.Words;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Objective;
import dev.tandem.problem.ProblemBuilder;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Reads CNF, where a false clause costs 1, and weighted CNF with or without a header. */
@API(status = INTERNAL)
public final class CnfReader {
  private static final TableCost ONE = new TableCost(1, 0);
  private static final BigDecimal HEAVIEST = BigDecimal.valueOf((1L << 62) - 1);

  private final TextFile file;
  private final Words words;
  private final Clauses clauses;
  private boolean weighted = true;
  private boolean anyMarkedHard;
  private boolean anyNegative;
  private long declaredVariables = -1;
  private long declaredClauses = -1;
  private long listed;
  private @Nullable CostBound top;

  private CnfReader(TextFile file, Words words, String name) {
    this.file = file;
    this.words = words;
    this.clauses = new Clauses(name);
  }

  /**
   * Reads a file.
   *
   * @param extension what its name ends in, such as {@code cnf}
   */
  public static ProblemBuilder read(TextFile file, String name, String extension) {
    return file.read(
        text -> {
          CnfReader reader = new CnfReader(file, new Words(text), name);
          try {
            reader.lines();
          } catch (InputException e) {
            throw file.locate(reader.words.line(), e);
          }
          return reader.problem(extension);
        });
  }

  private boolean hasNext() throws IOException {
    while ("cC#".indexOf(words.upcoming()) >= 0) {
      words.skipLine();
    }
    return words.upcoming() >= 0;
  }

  private void lines() throws IOException {
    while (hasNext()) {
      if (words.upcoming() == '%') {
        // SATLIB's files close with a line of % and a line of 0, which is no empty clause.
        words.skipLine();
        if (hasNext() && words.upcoming() == '0') {
          requireEnd();
        }
      } else if (Character.toLowerCase(words.upcoming()) == 'p') {
        header();
      } else {
        clause();
      }
    }
  }

  private void requireEnd() throws IOException {
    if (!words.next("0").equals("0") || hasNext()) {
      throw new InputException("more follows the percent sign and 0 that end the clauses");
    }
  }

  private void header() throws IOException {
    String kind = (words.next("p") + " " + words.next("cnf or wcnf")).toLowerCase(Locale.ROOT);
    if (declaredVariables >= 0 || listed > 0) {
      throw new InputException("the 'p' line must come once, before the clauses");
    }
    if (!kind.matches("p w?cnf\\+?")) {
      throw new InputException("expected 'p cnf' or 'p wcnf', but found " + Spelling.quote(kind));
    }
    weighted = kind.startsWith("p wcnf");
    declaredVariables = count("the number of variables", Limits.VARIABLES);
    declaredClauses = count("the number of clauses", Limits.CONSTRAINTS);
    if (weighted && words.moreOnLine() && "cC#".indexOf(words.upcoming()) < 0) {
      BigDecimal least = new BigDecimal(weight(words.next("the top weight")));
      if (least.signum() > 0) {
        top = new CostBound(Objective.MIN, least);
      } else {
        file.note(
            words.line(),
            "top",
            "the top weight is not above 0, so no weight is hard, as in toulbar2");
      }
    }
    if (words.moreOnLine() && "cC#".indexOf(words.upcoming()) < 0) {
      throw new InputException(
          Spelling.quote(words.next("more")) + " follows the counts of '" + kind + "'");
    }
  }

  private long count(String what, Limits limit) throws IOException {
    if (!words.moreOnLine()) {
      throw new InputException("the line ends where " + what + " should be");
    }
    long count = words.integer(what);
    if (count < 0) {
      throw new InputException(what + " cannot be negative, but is " + count);
    }
    limit.check(count);
    return count;
  }

  private static String weight(String text) {
    if (!TableCost.isNumber(text)) {
      throw new InputException(
          "expected a weight, or h for a hard clause, but found " + Spelling.quote(text));
    }
    return text;
  }

  private TableCost cost() throws IOException {
    int first = Character.toLowerCase(words.upcoming());
    if ("aex".indexOf(first) >= 0) {
      String kind = first == 'x' ? "XOR clauses" : "quantifiers (QDIMACS)";
      throw new InputException(
          Spelling.quote(words.next("a tag")) + " starts no clause, and " + kind + " are not read");
    }
    if (first == 'w') {
      throw new InputException(
          "the weighted sums of PySAT's CNF+, which start with w, are not read");
    }
    if (!weighted) {
      return ONE;
    }
    String text = words.next("a weight");
    if (text.equalsIgnoreCase("h")) {
      anyMarkedHard = true;
      return TableCost.FORBIDDEN;
    }
    BigDecimal weight = new BigDecimal(weight(text));
    if (top != null && top.forbids(weight)) {
      return TableCost.FORBIDDEN;
    }
    if (weight.abs().compareTo(HEAVIEST) >= 0) {
      throw new InputException(
          "the weight %s is too large to be summed. For a hard clause, write h in its place"
              .formatted(Spelling.brief(text)));
    }
    if (weight.signum() < 0) {
      anyNegative = true;
      file.note(words.line(), "negative", "a negative weight is a gain when its clause is false");
    }
    return TableCost.parse(text, Objective.MIN, file, words.line());
  }

  private void clause() throws IOException {
    Limits.CONSTRAINTS.check(++listed);
    int line = words.upcomingLine();
    TableCost cost = cost();
    while (!(words.moreOnLine() && "<>".indexOf(words.upcoming()) >= 0)) {
      long literal = literal();
      if (literal == 0) {
        clauses.end("c" + listed, cost, file.name(), line);
        return;
      }
      long variable = Math.abs(Math.max(-Long.MAX_VALUE, literal));
      if (declaredVariables >= 0 && variable > declaredVariables) {
        throw new InputException(
            "there is no variable %d: the 'p' line declares %d"
                .formatted(variable, declaredVariables));
      }
      Limits.VARIABLES.check(variable);
      clauses.literal((int) variable, literal > 0);
    }
    cardinality(cost, line);
  }

  /**
   * In PySAT's CNF+ and WCNF+, a line may end with a limit on how many of its literals are true.
   */
  private void cardinality(TableCost stated, int line) throws IOException {
    String comparator = words.next("<= or >=");
    if (!comparator.equals("<=") && !comparator.equals(">=")) {
      throw new InputException("expected <= or >=, but found " + Spelling.quote(comparator));
    }
    long limit = count("a limit on the true literals", Limits.CONSTRAINTS);
    if (weighted && !stated.forbidden()) {
      file.note(
          line, "soft limit", "a line with <= or >= is hard whatever its weight, as in PySAT");
    }
    TableCost cost = weighted ? TableCost.FORBIDDEN : stated;
    clauses.endWithLimit("c" + listed, comparator, limit, cost, file.name(), line);
  }

  /** The next literal, or 0 at the end of the clause. */
  private long literal() throws IOException {
    if (declaredClauses < 0 && !words.moreOnLine()) {
      throw new InputException("the clause does not end with 0 on its line");
    }
    if (!hasNext() && listed == declaredClauses) {
      file.note(
          words.line(), "open", "the last clause does not end with 0. Is the file cut short?");
      return 0;
    }
    return words.integer("a literal or the closing 0");
  }

  private ProblemBuilder problem(String extension) {
    if (declaredClauses < 0 && !anyMarkedHard && anyNegative) {
      throw new InputException(
          "with no 'p' line, each clause's first number could be a literal or a weight, and some are"
              + " negative. Add 'p cnf VARIABLES CLAUSES', or 'p wcnf VARIABLES CLAUSES'");
    }
    if (declaredClauses < 0 && !anyMarkedHard && !extension.equals("wcnf")) {
      if (extension.equals("cnf")) {
        throw new InputException(
            "with no 'p' line, each clause's first number could be a literal or a weight."
                + " Add 'p cnf VARIABLES CLAUSES', or name the file .wcnf");
      }
      file.note(0, "bare", "there is no 'p' line, so each clause's first number is its weight");
    }
    if (declaredClauses >= 0 && declaredClauses != listed) {
      file.note(
          0,
          "count",
          "the 'p' line declares %d clauses, but %d are listed. %s"
              .formatted(
                  declaredClauses,
                  listed,
                  listed < declaredClauses ? "Is the file cut short?" : "All are read"));
    }
    return clauses.problem((int) Math.max(0, declaredVariables));
  }
}
