package dev.tandem.format.python.interpreter;

import dev.tandem.format.text.Spelling;
import dev.tandem.problem.Limits;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Python's two older ways to fill in a string: {@code %} and {@code str.format}. */
final class Templates {
  private static final Pattern PERCENT =
      Pattern.compile("%(?:\\(([^)]{0,99})\\))?([-+ 0]{0,4})(\\d{0,7})(\\.\\d{1,3})?(.?)");
  private static final Pattern BRACES =
      Pattern.compile("\\{\\{|}}|\\{(\\w{0,99})(?:!([rs]))?(?::([^{}]{0,99}))?}|[{}]");

  private Templates() {}

  static String percent(Budget budget, String template, Object given) {
    Iterator<Object> values =
        (given instanceof PyList list && list.tuple ? list.items : List.of(given)).iterator();
    String text =
        fill(
            budget,
            PERCENT.matcher(template),
            field -> {
              if (field.group().equals("%%")) {
                return "%";
              }
              if (field.group(1) == null && !values.hasNext()) {
                throw PythonError.type("gives % too few values");
              }
              String key = field.group(1);
              return convert(
                  budget, field, key == null ? values.next() : Subscripts.get(budget, given, key));
            });
    if (values.hasNext()
        && !(given instanceof PyDict)
        && !(given instanceof PyList list && !list.tuple)) {
      throw PythonError.type(
          template.contains("%") ? "gives % too many values" : "uses text as a number");
    }
    return text;
  }

  private static String convert(Budget budget, Matcher field, Object value) {
    String flags = field.group(2);
    String size = field.group(3) + Objects.requireNonNullElse(field.group(4), "");
    String type = field.group(5);
    if (type.equals("s") || type.equals("r")) {
      String text = type.equals("s") ? Printing.str(budget, value) : Printing.repr(budget, value);
      return Printing.format(budget, text, (flags.contains("-") ? "<" : ">") + size);
    }
    boolean whole = type.equals("d") || type.equals("i");
    if (!type.matches("[dioxXeEfFgG]") || (type.matches("[dioxX]") && field.group(4) != null)) {
      throw PythonError.unsupported("the format " + Spelling.quote(field.group()));
    }
    Object number = Numbers.isInteger(value) ? value : (Object) Numbers.toDouble(value);
    String spec =
        (flags.contains("-") ? "<" : "")
            + (flags.contains("+") ? "+" : flags.contains(" ") ? " " : "")
            + (flags.contains("0") && !flags.contains("-") ? "0" : "")
            + size
            + (whole ? "d" : type);
    return Printing.format(
        budget, whole && number instanceof Double real ? Numbers.truncate(real) : number, spec);
  }

  static String format(String template, Arguments call) {
    Budget budget = call.budget;
    List<Object> values = call.from(0);
    Map<String, Object> keywords = call.keywords();
    int[] next = {0};
    return fill(
        budget,
        BRACES.matcher(template),
        field -> {
          String name = field.group(1);
          if (name == null) {
            if (field.group().length() == 1) {
              throw PythonError.unsupported("the format " + Spelling.quote(template));
            }
            return field.group().substring(1);
          }
          Object value = keywords.get(name);
          if (name.matches("\\d{0,9}")) {
            long index = name.isEmpty() ? next[0]++ : Long.parseLong(name);
            value = values.get((int) Subscripts.position(index, values.size()));
          }
          if (value == null) {
            throw PythonError.noItem("KeyError");
          }
          return field(
              budget,
              value,
              Objects.requireNonNullElse(field.group(2), ""),
              Objects.requireNonNullElse(field.group(3), ""));
        });
  }

  /** {@code {value!conversion:spec}}. */
  static String field(Budget budget, Object value, String conversion, String spec) {
    Object shown =
        switch (conversion) {
          case "r" -> Printing.repr(budget, value);
          case "s" -> Printing.str(budget, value);
          default -> value;
        };
    return Printing.format(budget, shown, spec);
  }

  private static String fill(Budget budget, Matcher fields, Function<Matcher, String> filler) {
    budget.step(fields.regionEnd());
    StringBuilder text = new StringBuilder();
    while (fields.find()) {
      budget.step(20);
      fields.appendReplacement(text, Matcher.quoteReplacement(budget.text(filler.apply(fields))));
      Limits.PYTHON_ITEMS.check(text.length());
    }
    return budget.text(fields.appendTail(text));
  }
}
