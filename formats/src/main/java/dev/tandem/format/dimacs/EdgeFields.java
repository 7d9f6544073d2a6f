package dev.tandem.format.dimacs;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One line of a list of edges, without its comment and the attributes that networkx puts in braces.
 *
 * @param plain whether it has no attributes or quotes, and only white space between its fields
 * @param attributed whether it had attributes, even empty ones
 */
record EdgeFields(List<String> fields, char separator, boolean plain, boolean attributed) {
  /** A name in quotes, or a tuple as networkx writes the vertices of a grid. */
  private static final String ENCLOSED = "\"[^\"]*+(?:\"\"[^\"]*+)*+\"|\\([^()]*+\\)";

  private static final Pattern HIDDEN = Pattern.compile(ENCLOSED);
  private static final Pattern TAIL = Pattern.compile("\\{|(?<!\\S)[#%]");
  private static final Pattern SPACED_NUMBERS = Pattern.compile("\\s*+\\d++\\s++\\d++(\\s|$)");

  /** {@code usual} is the separator of the lines before, if there were any. */
  static EdgeFields of(String line, @Nullable Character usual) {
    // Of the same length, but with no separator inside a name.
    String masked =
        line.indexOf('"') < 0 && line.indexOf('(') < 0
            ? line
            : HIDDEN.matcher(line).replaceAll(name -> "x".repeat(name.group().length()));
    Matcher tail = TAIL.matcher(masked);
    boolean cut = tail.find();
    masked = masked.substring(0, cut ? tail.start() : masked.length()).stripTrailing();
    char separator = separator(masked, usual);
    List<String> fields = new ArrayList<>();
    for (int start = 0, end = 0; end <= masked.length(); end++) {
      char c = end < masked.length() ? masked.charAt(end) : separator;
      if (c == separator || (separator == ' ' && c == '\t')) {
        if (separator != ' ' || end > start) {
          fields.add(unquoted(line.substring(start, end).strip()));
        }
        start = end + 1;
      }
    }
    while (!fields.isEmpty() && fields.get(fields.size() - 1).isEmpty()) {
      fields.remove(fields.size() - 1);
    }
    boolean attributed = cut && tail.group().equals("{");
    return new EdgeFields(
        fields, separator, separator == ' ' && !attributed && !line.contains("\""), attributed);
  }

  private static char separator(String masked, @Nullable Character usual) {
    if (!SPACED_NUMBERS.matcher(masked).lookingAt()) {
      if (usual != null) {
        return usual;
      }
      for (char c : new char[] {'\t', ';', ',', '|'}) {
        if (masked.strip().indexOf(c) >= 0) {
          return c;
        }
      }
    }
    return ' ';
  }

  private static String unquoted(String field) {
    return field.length() > 1 && field.startsWith("\"") && field.endsWith("\"")
        ? field.substring(1, field.length() - 1).replace("\"\"", "\"")
        : field;
  }

  /** A field, or nothing if the line is too short to have it. */
  String get(int column) {
    return column < fields.size() ? fields.get(column) : "";
  }
}
