package dev.tandem.format.pydcop;

import dev.tandem.format.cost.TableCost;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.yaml.Scalars;
import dev.tandem.format.yaml.YamlNode;
import dev.tandem.problem.Objective;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Reads the costs of tables, which are YAML's numbers unless they are in quotes. */
final class YamlCosts {
  private static final int LONGEST_PLAIN = 18;
  private static final Pattern OTHER_BASE = Pattern.compile("[-+]?0[\\d_xb][^.]*|.*:.*");
  private static final Pattern PYTHON_INFINITY =
      Pattern.compile("(?i)-?(float\\(.*inf.*\\)|(math|np|numpy)\\.inf|∞)");

  private YamlCosts() {}

  /** The cost that a node holds. */
  static TableCost value(YamlNode node, Objective objective) {
    return read(node, node.text(), node.isQuoted(), objective);
  }

  /** The cost that is a node's key. */
  static TableCost key(YamlNode node, Objective objective) {
    if (isPlainInteger(node.key())) {
      return new TableCost(Long.parseLong(node.key()), 0);
    }
    if (node.key().strip().contains(" ") && !PYTHON_INFINITY.matcher(node.key()).matches()) {
      throw node.error(
          "the cost %s is not a number. The cost comes first, and then its tuples, as in '5: 0 1'"
              .formatted(Spelling.quote(node.key())));
    }
    return read(node, node.key(), node.isKeyQuoted(), objective);
  }

  /** Digits with no leading zero, which is the only spelling that most files use. */
  static boolean isPlainInteger(String text) {
    int length = text.length();
    boolean plain = length > 0 && length <= LONGEST_PLAIN && (length == 1 || text.charAt(0) != '0');
    for (int i = 0; plain && i < length; i++) {
      plain = text.charAt(i) >= '0' && text.charAt(i) <= '9';
    }
    return plain;
  }

  private static TableCost read(YamlNode node, String text, boolean quoted, Objective objective) {
    String decimal = text.replace("_", "");
    if (isPlainInteger(text)) {
      return new TableCost(Long.parseLong(text), 0);
    }
    if (PYTHON_INFINITY.matcher(text).matches()) {
      throw node.error(
          "the cost %s is Python, and a table holds only numbers. For a hard constraint, write %s"
              .formatted(Spelling.quote(text), objective == Objective.MIN ? ".inf" : "-.inf"));
    }
    if (!quoted
        && OTHER_BASE.matcher(text).matches()
        && Scalars.resolve(text) instanceof Number number) {
      decimal = new BigDecimal(number.toString()).toPlainString();
      if (!text.matches("[-+]?0([xb].*|0*[0-7])")) {
        node.note(
            "cost's base",
            "YAML reads the cost %s as %s, and so does pyDCOP. %s"
                .formatted(
                    Spelling.brief(text),
                    Spelling.brief(decimal),
                    text.contains(":")
                        ? "A colon means base 60; write the number in plain decimals"
                        : "A leading 0 means octal; remove it for a decimal"));
      }
    }
    return TableCost.parse(decimal, objective, node.file(), node.line());
  }
}
