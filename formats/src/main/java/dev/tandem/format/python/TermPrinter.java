package dev.tandem.format.python;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.text.JsonValues;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Decimals;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Tuples;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Writes a table of finite numbers as one expression of Python. */
@API(status = INTERNAL)
public final class TermPrinter {
  private static final int MOST_LISTED = 1 << 14;

  private final CostFunction table;
  private final int shift;
  private final List<String> names;
  private final List<Domain> domains;

  private TermPrinter(CostFunction table, int shift, List<String> names, List<Domain> domains) {
    this.table = table;
    this.shift = shift;
    this.names = names;
    this.domains = domains;
  }

  /** The table times 10<sup>shift</sup>, given the name and the domain at each position. */
  public static String print(
      CostFunction table, int shift, List<String> names, List<Domain> domains) {
    TermPrinter printer = new TermPrinter(table, shift, names, domains);
    return (table.arity() == 1 ? printer.line().or(printer::test) : Optional.<String>empty())
        .orElseGet(printer::lookup);
  }

  private BigDecimal at(int... tuple) {
    return BigDecimal.valueOf(table.cost(tuple), table.scale() - shift);
  }

  private static String number(BigDecimal number) {
    return Decimals.trimmed(number).toPlainString();
  }

  private static String times(BigDecimal factor, String text) {
    String number = number(factor);
    return (number.equals("1") ? "" : number.equals("-1") ? "-" : number + " * ") + text;
  }

  /** Such as {@code 3 * x - 1}. */
  private Optional<String> line() {
    Domain domain = domains.get(0);
    int size = domain.size();
    if (size < 2 || !IntStream.range(0, size).allMatch(i -> domain.value(i) instanceof Number)) {
      return Optional.empty();
    }
    List<BigDecimal> values =
        IntStream.range(0, size).mapToObj(i -> new BigDecimal(domain.value(i).toString())).toList();
    BigDecimal slope =
        at(1).subtract(at(0)).divide(values.get(1).subtract(values.get(0)), MathContext.DECIMAL32);
    BigDecimal rest = at(0).subtract(slope.multiply(values.get(0)));
    if (IntStream.range(0, size)
        .anyMatch(i -> slope.multiply(values.get(i)).add(rest).compareTo(at(i)) != 0)) {
      return Optional.empty();
    }
    return Optional.of(
        times(slope, names.get(0))
            + (rest.signum() == 0 ? "" : (rest.signum() > 0 ? " + " : " - ") + number(rest.abs())));
  }

  /** Such as {@code 8 * (x != 'free')}. */
  private Optional<String> test() {
    int size = table.size(0);
    int[] counted = IntStream.range(0, size).filter(i -> at(i).signum() != 0).toArray();
    int[] free = IntStream.range(0, size).filter(i -> at(i).signum() == 0).toArray();
    if (IntStream.of(counted).mapToObj(i -> at(i)).distinct().count() != 1
        || (counted.length > 1 && free.length != 1)) {
      return Optional.empty();
    }
    Object value = domains.get(0).value(counted.length == 1 ? counted[0] : free[0]);
    String test =
        names.get(0) + (counted.length == 1 ? " == " : " != ") + PythonPrinter.constant(value);
    BigDecimal amount = at(counted[0]);
    return Optional.of(number(amount).equals("1") ? test : times(amount, "(" + test + ")"));
  }

  private String lookup() {
    if (Tuples.count(table) > MOST_LISTED) {
      throw new InputException("a term of it has too many values to list");
    }
    StringBuilder text = new StringBuilder(nested(new int[table.arity()], 0));
    for (int position = 0; position < table.arity(); position++) {
      Domain domain = domains.get(position);
      String name = names.get(position);
      List<Object> values = IntStream.range(0, domain.size()).mapToObj(domain::value).toList();
      text.append('[')
          .append(
              canBeKeys(domain) ? name : PythonPrinter.constant(values) + ".index(" + name + ")")
          .append(']');
    }
    return text.toString();
  }

  private static boolean canBeKeys(Domain domain) {
    return IntStream.range(0, domain.size())
        .noneMatch(i -> JsonValues.isListOrNull(domain.value(i)));
  }

  private String nested(int[] tuple, int position) {
    if (position == tuple.length) {
      return number(at(tuple));
    }
    Domain domain = domains.get(position);
    boolean keyed = canBeKeys(domain);
    StringJoiner items = new StringJoiner(", ", keyed ? "{" : "[", keyed ? "}" : "]");
    for (int value = 0; value < domain.size(); value++) {
      tuple[position] = value;
      items.add(
          (keyed ? PythonPrinter.constant(domain.value(value)) + ": " : "")
              + nested(tuple, position + 1));
    }
    return items.toString();
  }
}
