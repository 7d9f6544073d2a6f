package dev.tandem.format.pydcop;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.yaml.YamlNode;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Notes the unquoted values that YAML 1.1 reads in a way that their author may not expect. */
final class ScalarSurprises {
  private static final Pattern OCTAL = Pattern.compile("[-+]?0[\\d_]+");
  private static final Pattern CLOCK = Pattern.compile("\\d+(:\\d\\d?){1,3}");
  private static final Pattern EXPONENT =
      Pattern.compile("[-+]?(\\d{1,40}(\\.\\d{0,40})?|\\.\\d{1,40})[eE][-+]?\\d{1,2}");
  private static final Pattern OTHER_NUMBER =
      Pattern.compile("[-+]?(0o[0-7]+|0[XB]\\w+|[\\d.]+([eE][-+]?\\d+)?)");
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d([Tt ].*:.*)?");
  private static final Pattern NOT_FINITE =
      Pattern.compile("[-+]?\\.(inf|Inf|INF)|\\.(nan|NaN|NAN)");

  private ScalarSurprises() {}

  /** For a value of a domain. */
  static void check(YamlNode item, Object value) {
    if (item.isQuoted()) {
      return;
    }
    String text = item.text();
    if (value instanceof Boolean && !text.equalsIgnoreCase(value.toString())) {
      note(item, "boolean", value, "Put it in quotes if it is a name");
    } else if (value instanceof Number) {
      checkNumber(item, text, value);
    } else if (value instanceof String) {
      checkText(item, text);
    }
  }

  private static void checkNumber(YamlNode item, String text, Object value) {
    if (text.contains(":")) {
      note(item, "base 60", value + ", a number in base 60", "Put it in quotes if it is a name");
    } else if (OCTAL.matcher(text).matches()) {
      note(item, "octal", value, "A leading 0 means octal. Put it in quotes if it is a name");
    } else if (text.startsWith("-.") || text.startsWith("+.")) {
      item.note(
          "signed point",
          "%s is read as a number, but pyDCOP reads it as text. Write %s"
              .formatted(Spelling.brief(text), value));
    }
  }

  private static void checkText(YamlNode item, String text) {
    if (NOT_FINITE.matcher(text).matches()) {
      throw item.error(
          "a domain cannot hold %s. Write a large number, or put it in quotes if it is a name"
              .formatted(text));
    }
    if (CLOCK.matcher(text).matches()) {
      note(item, "clock", "text", "Write times as 9:00, with no leading 0, or put all in quotes");
    } else if (OCTAL.matcher(text).matches()) {
      note(item, "not octal", "text", "For a number, remove the leading 0");
    } else if (EXPONENT.matcher(text).matches()) {
      String plain = new BigDecimal(text).toPlainString();
      note(item, "exponent", "text", "For a number, write " + Spelling.brief(plain));
    } else if (OTHER_NUMBER.matcher(text).matches()) {
      note(item, "no number", "text", "For a number, write it in plain decimals");
    } else if (DATE.matcher(text).matches()) {
      item.note(
          "date",
          "%s is read as text, but pyDCOP reads it as a date, which equals no text. Put it in quotes"
              .formatted(Spelling.brief(text)));
    }
  }

  private static void note(YamlNode item, String kind, Object meaning, String remedy) {
    item.note(
        kind,
        "YAML reads %s as %s, and so does pyDCOP. %s"
            .formatted(Spelling.brief(item.text()), meaning, remedy));
  }

  /** Whether a text looks like the numbers beside it, as 09:00 does beside 10:00. */
  static boolean looksNumeric(String text) {
    return CLOCK.matcher(text).matches() || OTHER_NUMBER.matcher(text).matches();
  }

  static boolean looksLikeADate(String text) {
    return DATE.matcher(text).matches();
  }
}
