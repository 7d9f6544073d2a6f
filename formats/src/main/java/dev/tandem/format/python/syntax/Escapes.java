package dev.tandem.format.python.syntax;

import dev.tandem.problem.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The backslashes in a string of Python. One that starts no escape stands for itself. */
final class Escapes {
  private static final Pattern ESCAPE =
      Pattern.compile(
          "\\\\([0-7]{1,3}|x\\p{XDigit}{2}|u\\p{XDigit}{4}|U00(?:0\\p{XDigit}|10)\\p{XDigit}{4}|.)",
          Pattern.DOTALL);

  private Escapes() {}

  static String decode(String written) {
    return written.indexOf('\\') < 0
        ? written
        : ESCAPE.matcher(written).replaceAll(m -> Matcher.quoteReplacement(meaning(m.group(1))));
  }

  private static String meaning(String escape) {
    char first = escape.charAt(0);
    if (first >= '0' && first <= '7') {
      return Character.toString(Integer.parseInt(escape, 8));
    }
    if ("xuUN".indexOf(first) >= 0) {
      if (escape.length() == 1) {
        throw new InputException("a string has an escape that is not read. Write the character");
      }
      return Character.toString(Integer.parseInt(escape.substring(1), 16));
    }
    int simple = "\\'\"ntrabfv".indexOf(first);
    if (simple >= 0) {
      return String.valueOf("\\'\"\n\t\r\007\b\f\013".charAt(simple));
    }
    return first == '\n' ? "" : "\\" + escape;
  }
}
