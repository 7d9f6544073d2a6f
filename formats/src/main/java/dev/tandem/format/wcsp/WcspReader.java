package dev.tandem.format.wcsp;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.cost.CostBound;
import dev.tandem.format.cost.Scope;
import dev.tandem.format.cost.TableCost;
import dev.tandem.format.cost.TupleList;
import dev.tandem.format.global.GlobalFunctions;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.format.text.Words;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Reads .wcsp: a header, the domain sizes, and then the cost functions, all as plain words. */
@API(status = INTERNAL)
public final class WcspReader {
  /** Over more variables than these, toulbar2 gives a reused table the default of its reuse. */
  private static final int WIDEST_WITH_OWN_DEFAULT = 3;

  /** A table, and its default cost unless it lists every tuple. */
  private record SharedTable(Scope scope, @Nullable TableCost defaultCost, CostFunction function) {}

  private final TextFile file;
  private final WcspWords words;
  private final List<Domain> domains = new ArrayList<>();
  private final List<SharedTable> shared = new ArrayList<>();
  private final GlobalFunctions globals;

  private WcspReader(TextFile file, Words words) {
    this.file = file;
    this.words = new WcspWords(file, words);
    this.globals = new GlobalFunctions(file, Objective.MIN, domains, index -> "variable " + index);
  }

  public static ProblemBuilder read(TextFile file) {
    return file.read(
        text -> {
          Words words = new Words(text);
          try {
            return new WcspReader(file, words).problem();
          } catch (InputException e) {
            throw file.locate(words.line(), e);
          }
        });
  }

  private ProblemBuilder problem() throws IOException {
    ProblemBuilder problem = Problem.builder(words.name(), Objective.MIN);
    long variables = words.readVariableCount();
    Limits.VARIABLES.check(variables);
    words.integer("the largest domain size");
    long functions = words.count("the number of cost functions");
    Limits.CONSTRAINTS.check(functions);
    CostBound bound = words.readBound();
    problem.upperBound(bound.limit());
    Map<Long, Domain> bySize = new HashMap<>();
    for (int i = 0; i < variables; i++) {
      // A negative size asks toulbar2 to keep only the bounds of the same values.
      long size = Math.abs(Math.max(-Long.MAX_VALUE, words.integer("a domain size")));
      Limits.DOMAIN.check(size);
      domains.add(bySize.computeIfAbsent(size, n -> Domain.range(0, n - 1)));
      problem.variable(Integer.toString(i), domains.get(i));
    }
    for (int i = 0; i < functions; i++) {
      long arity = Math.max(-Long.MAX_VALUE, words.integer("the arity of a cost function"));
      int line = words.line();
      function("f" + i, arity, bound)
          .forEach(part -> problem.constraint(part.at(file.name(), line)));
    }
    if (words.hasNext()) {
      throw new InputException(
          "%s follows the %d cost functions that the header declares. Correct the count"
              .formatted(Spelling.quote(words.word("more")), functions));
    }
    return problem;
  }

  private List<Constraint> function(String name, long arity, CostBound bound) throws IOException {
    Limits.ARITY.check(Math.abs(arity));
    int[] listed = new int[(int) Math.abs(arity)];
    for (int i = 0; i < listed.length; i++) {
      listed[i] = words.variable();
    }
    String stated = words.word("a default cost");
    String next = words.word("the number of tuples");
    if (stated.equals("-1") && !next.matches("-?\\d+")) {
      if (arity < 0) {
        words.note("only a table can be shared, so this function takes no number among them");
      }
      return globals.read(name, words.line(), next, listed, words, bound);
    }
    long tuples = Words.integer(next, "the number of tuples");
    Scope scope = new Scope(listed);
    SharedTable table =
        tuples < 0
            ? reuse(tuples, scope, stated)
            : table(listed, scope, words.cost(stated), tuples);
    if (arity < 0) {
      shared.add(table);
    }
    return List.of(new Constraint(name, scope.variables(), table.function));
  }

  private SharedTable table(int[] listed, Scope scope, TableCost defaultCost, long tuples)
      throws IOException {
    Limits.TUPLES.check(tuples);
    TupleList list = new TupleList(file, scope.sizes(variable -> domains.get(variable).size()));
    int[] tuple = new int[listed.length];
    for (int row = 0; row < tuples; row++) {
      for (int i = 0; i < tuple.length; i++) {
        long value = words.integer("a value of a tuple");
        int size = domains.get(listed[i]).size();
        if (value < 0 || value >= size) {
          throw new InputException(
              "the value %d is outside the domain of variable %d, 0 to %d"
                  .formatted(value, listed[i], size - 1));
        }
        tuple[i] = (int) value;
      }
      scope.add(list, tuple, words.cost(words.word("the cost of a tuple")), words.line());
    }
    CostFunction function = list.build(defaultCost);
    return new SharedTable(scope, list.isFull() ? null : defaultCost, function);
  }

  private SharedTable reuse(long negated, Scope scope, String statedDefault) {
    if (negated < -shared.size()) {
      throw new InputException(
          "shared table %d is used, but only %d are defined so far"
              .formatted(-negated, shared.size()));
    }
    SharedTable table = shared.get((int) -negated - 1);
    String subject = "shared table " + -negated;
    if (!scope.fits(table.function, variable -> domains.get(variable).size())) {
      throw new InputException(subject + " was defined over domains of other sizes than these");
    }
    if (!scope.repeatsAs(table.scope)) {
      throw new InputException(
          subject + " is used with variables repeated in other places. Write the table out");
    }
    if (table.defaultCost != null
        && (statedDefault.startsWith("-")
            || !words.cost(statedDefault).equals(table.defaultCost))) {
      String clash =
          "%s was defined with the default cost %s, but its reuse states %s"
              .formatted(subject, table.defaultCost, Spelling.brief(statedDefault));
      if (table.function.arity() > WIDEST_WITH_OWN_DEFAULT) {
        throw new InputException(clash + ". Make them equal, or write the table out");
      }
      file.note(words.line(), "default", clash + ". The first holds, as in toulbar2");
    }
    return table;
  }
}
