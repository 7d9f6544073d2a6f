package dev.tandem.format.python.interpreter;

import dev.tandem.format.text.Spelling;
import dev.tandem.problem.Limits;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Python's {@code str}, {@code repr} and {@code format}. */
final class Printing {
  private static final Pattern SPEC =
      Pattern.compile(
          "(?:(?<fill>.)?(?<align>[<>=^]))?(?<sign>[-+ ])?(?<zero>0)?(?<width>\\d{1,7})?"
              + "(?<group>[,_])?(?:\\.(?<precision>\\d{1,3}))?(?<type>[sdboxXeEfFgG%])?");

  private Printing() {}

  static String str(Budget budget, Object value) {
    return value instanceof String text ? text : repr(budget, value);
  }

  static String repr(Budget budget, Object value) {
    return repr(budget, value, 0);
  }

  private static String repr(Budget budget, Object value, int depth) {
    Limits.NESTING.check(depth);
    if (value instanceof Boolean flag) {
      return flag ? "True" : "False";
    } else if (value instanceof Double number) {
      return ofFloat(budget, number);
    } else if (value instanceof Number) {
      return digits(budget, Numbers.toBig(value), 10);
    } else if (value instanceof String text) {
      return quote(budget, text);
    } else if (Types.isNone(value)) {
      return "None";
    }
    StringJoiner parts = new StringJoiner(", ");
    if (value instanceof PyList list) {
      list.items.forEach(item -> parts.add(budget.text(repr(budget, item, depth + 1))));
      return budget.text(
          list.tuple ? "(" + parts + (list.items.size() == 1 ? ",)" : ")") : "[" + parts + "]");
    } else if (value instanceof PyDict set && set.flavor == PyDict.Flavor.SET) {
      set.ordered().forEach(item -> parts.add(budget.text(repr(budget, item, depth + 1))));
      return set.size() == 0 ? "set()" : budget.text("{" + parts + "}");
    } else if (value instanceof PyDict dict && dict.flavor == PyDict.Flavor.DICT) {
      for (PyDict.Entry entry : dict.entries()) {
        String key = repr(budget, entry.key(), depth + 1);
        parts.add(budget.text(key + ": " + repr(budget, entry.value(), depth + 1)));
      }
      return budget.text("{" + parts + "}");
    }
    throw PythonError.unsupported("the text of " + Types.describe(value));
  }

  static String digits(Budget budget, BigInteger value, int radix) {
    budget.bits(value.bitLength());
    budget.step(value.bitLength() / 4);
    return budget.text(value.toString(radix));
  }

  private static String quote(Budget budget, String text) {
    budget.step(text.length());
    char mark = text.contains("'") && !text.contains("\"") ? '"' : '\'';
    StringBuilder quoted = new StringBuilder().append(mark);
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int simple = "\\\n\r\t".indexOf(c);
      if (simple >= 0 || c == mark) {
        quoted.append('\\').append(simple >= 0 ? "\\nrt".charAt(simple) : c);
      } else if (Character.isISOControl(c) || c == 0xA0) {
        quoted.append("\\x%02x".formatted((int) c));
      } else {
        quoted.append(c);
      }
    }
    return budget.text(quoted.append(mark));
  }

  /** The fewest digits that read back as the same double. */
  private static String ofFloat(Budget budget, double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal exact = new BigDecimal(Math.abs(value));
    BigDecimal shortest;
    int precision = 0;
    do {
      budget.step(20 + exact.precision());
      shortest = exact.round(new MathContext(++precision, RoundingMode.HALF_EVEN));
    } while (shortest.doubleValue() != Math.abs(value));
    String text = general(shortest, 16);
    return (isNegative(value) ? "-" : "")
        + text
        + (text.contains(".") || text.contains("e") ? "" : ".0");
  }

  private static boolean isNegative(double value) {
    return value < 0 || 1 / value < 0;
  }

  private static int exponent(BigDecimal value) {
    return value.signum() == 0 ? 0 : value.precision() - value.scale() - 1;
  }

  /** Without trailing zeros, and with an exponent if that is below -4 or reaches {@code limit}. */
  private static String general(BigDecimal value, int limit) {
    BigDecimal plain = value.stripTrailingZeros();
    return exponent(plain) >= -4 && exponent(plain) < limit
        ? plain.toPlainString()
        : scientific(plain, plain.precision() - 1);
  }

  private static String scientific(BigDecimal value, int places) {
    BigDecimal rounded = value.round(new MathContext(places + 1, RoundingMode.HALF_EVEN));
    int exponent = exponent(rounded);
    return rounded.movePointLeft(exponent).setScale(places, RoundingMode.HALF_EVEN).toPlainString()
        + String.format(Locale.ROOT, "e%+03d", exponent);
  }

  static String format(Budget budget, Object value, String spec) {
    if (spec.isEmpty()) {
      return str(budget, value);
    }
    budget.step(30);
    Matcher parts = SPEC.matcher(spec);
    if (!parts.matches()) {
      throw PythonError.unsupported("the format " + Spelling.quote(spec));
    }
    String type = group(parts, "type", "");
    int precision = Integer.parseInt(group(parts, "precision", "-1"));
    String sign = "";
    String body;
    if (value instanceof String text) {
      if (!"s".contains(type) || parts.group("sign") != null || parts.group("group") != null) {
        throw PythonError.value("uses text as a number in the format " + Spelling.quote(spec));
      }
      Object stop = precision < 0 ? Types.NONE : (Object) (long) precision;
      body = (String) Subscripts.get(budget, text, new Subscripts.Bounds(0L, stop, 1L));
    } else {
      body = number(budget, value, type, precision);
      sign = body.startsWith("-") ? "-" : group(parts, "sign", "").replace("-", "");
      body = body.startsWith("-") ? body.substring(1) : body;
    }
    if (parts.group("group") != null) {
      if (parts.group("zero") != null || type.matches("[boxX]")) {
        throw PythonError.unsupported("the format " + Spelling.quote(spec));
      }
      body = grouped(budget, body, parts.group("group"));
    }
    boolean zero = parts.group("zero") != null;
    return pad(
        budget,
        sign,
        body,
        group(parts, "align", value instanceof String ? "<" : zero ? "=" : ">"),
        group(parts, "fill", zero ? "0" : " "),
        Integer.parseInt(group(parts, "width", "0")));
  }

  private static String group(Matcher parts, String name, String absent) {
    return Objects.requireNonNullElse(parts.group(name), absent);
  }

  private static String grouped(Budget budget, String number, String separator) {
    budget.step(number.length());
    int whole = (int) number.chars().takeWhile(Character::isDigit).count();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < number.length(); i++) {
      text.append(i > 0 && i < whole && (whole - i) % 3 == 0 ? separator : "")
          .append(number.charAt(i));
    }
    return text.toString();
  }

  private static String number(Budget budget, Object value, String type, int precision) {
    if (type.matches("[dboxX]") || (type.isEmpty() && Numbers.isInteger(value))) {
      if (!Numbers.isInteger(value) || precision >= 0) {
        throw PythonError.value("formats " + Types.describe(value) + " as a whole number");
      }
      int radix =
          type.equals("b") ? 2 : type.equals("o") ? 8 : type.equalsIgnoreCase("x") ? 16 : 10;
      String digits = digits(budget, Numbers.toBig(value), radix);
      return type.equals("X") ? digits.toUpperCase(Locale.ROOT) : digits;
    }
    double number = Numbers.toDouble(value) * (type.equals("%") ? 100 : 1);
    if (type.equals("s") || (type.isEmpty() && precision >= 0)) {
      throw PythonError.unsupported("a format for a number without f, e or g");
    }
    String text;
    if (type.isEmpty() || !Double.isFinite(number)) {
      text = ofFloat(budget, number);
    } else {
      BigDecimal exact = new BigDecimal(Math.abs(number));
      int places = precision < 0 ? 6 : precision;
      budget.step(places + exact.precision());
      int digits = Math.max(1, places);
      text =
          (isNegative(number) ? "-" : "")
              + switch (type) {
                case "e", "E" -> scientific(exact, places);
                case "g", "G" ->
                    general(exact.round(new MathContext(digits, RoundingMode.HALF_EVEN)), digits);
                default -> exact.setScale(places, RoundingMode.HALF_EVEN).toPlainString();
              };
    }
    return type.equals("%")
        ? text + "%"
        : "EFG".contains(type) && !type.isEmpty() ? text.toUpperCase(Locale.ROOT) : text;
  }

  static String pad(
      Budget budget, String sign, String body, String align, String fill, long width) {
    budget.characters(Math.max(width, body.length()));
    int missing =
        (int) Math.max(0, Math.max(0, width) - sign.length() - Types.length(budget, body));
    int before = align.equals("<") ? 0 : align.equals("^") ? missing / 2 : missing;
    return align.equals("=")
        ? sign + fill.repeat(missing) + body
        : fill.repeat(before) + sign + body + fill.repeat(missing - before);
  }
}
