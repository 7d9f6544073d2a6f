package dev.tandem.format.pydcop;

import dev.tandem.expression.Formula;
import dev.tandem.format.text.TextFile;
import dev.tandem.format.yaml.YamlNode;
import dev.tandem.problem.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Generated files repeat a few functions over other variables. Once a function has been read with
 * nothing to note, another that differs only in its variables' names gets the same table without
 * being parsed.
 */
final class RepeatedFunctions {
  private static final int LONGEST_TEXT = 2000;
  private static final int MOST_SHAPES = 1 << 16;
  private static final char VARIABLE = '\0';

  /** {@code order} gives, for each position of the scope, the number of the variable there. */
  private record Known(Constraint first, List<Integer> order) {}

  private final VariableIndex index;

  /** By shape, which is a text with its variables numbered as they appear, and their domains. */
  private final Map<String, List<Known>> shapes = new HashMap<>();

  /** Shapes that were met, and are worth a closer look if they come again. */
  private final Set<String> met = new HashSet<>();

  private final StringBuilder shape = new StringBuilder();
  private final int[] named = new int[LONGEST_TEXT];
  private int namedCount;

  /** {@code symbols} starts with the variables, in order. */
  RepeatedFunctions(Map<String, Symbol> symbols) {
    this.index = new VariableIndex(symbols);
  }

  /**
   * The constraint for a function, or the parts of a term, from {@code reader} unless its like is
   * known.
   */
  List<Constraint> read(String name, YamlNode function, Supplier<List<Constraint>> reader) {
    if (!function.isScalar() || !findShape(function.text())) {
      return reader.get();
    }
    String key = shape.toString();
    List<Known> known = shapes.get(key);
    if (known != null) {
      List<Constraint> parts = new ArrayList<>(known.size());
      for (Known part : known) {
        int[] scope = new int[part.order().size()];
        Arrays.setAll(scope, i -> named[part.order().get(i)]);
        parts.add(
            new Constraint(name, scope, part.first().function())
                .recognisedIn(part.first().original()));
      }
      return parts;
    }
    if (met.contains(key)) {
      return learn(key, function.file(), reader);
    }
    if (met.size() < MOST_SHAPES) {
      met.add(key);
    }
    return reader.get();
  }

  private List<Constraint> learn(String key, TextFile file, Supplier<List<Constraint>> reader) {
    List<String> notes = file.notes();
    List<Constraint> read = reader.get();
    List<Known> parts = new ArrayList<>();
    for (Constraint part : read) {
      parts.add(
          new Known(
              part,
              IntStream.range(0, part.arity()).mapToObj(i -> numberOf(part.variable(i))).toList()));
    }
    Set<Integer> used = new HashSet<>();
    parts.forEach(part -> used.addAll(part.order()));
    // A formula's errors name its own line.
    if (!parts.isEmpty()
        && parts.stream().noneMatch(part -> part.first().function() instanceof Formula)
        && used.size() == namedCount
        && !used.contains(namedCount)
        && file.notes().equals(notes)) {
      shapes.put(key, parts);
    }
    return read;
  }

  /** A variable's place among those named so far, or the next free place. */
  private int numberOf(int variable) {
    int number = 0;
    while (number < namedCount && named[number] != variable) {
      number++;
    }
    return number;
  }

  /** Fills {@link #shape} and {@link #named}, unless telling names apart needs a real parser. */
  private boolean findShape(String text) {
    if (text.length() > LONGEST_TEXT || text.indexOf(VARIABLE) >= 0 || text.indexOf('\\') >= 0) {
      return false;
    }
    namedCount = 0;
    shape.setLength(0);
    int copied = 0;
    for (int at = 0, end; at < text.length(); at = end) {
      end = tokenEnd(text, at);
      if (end < 0) {
        return false;
      }
      char c = text.charAt(at);
      int variable = Character.isLetter(c) || c == '_' ? index.find(text, at, end) : -1;
      if (variable == VariableIndex.UNSURE || (variable >= 0 && mayBeLabel(text, at, end))) {
        return false;
      }
      if (variable >= 0) {
        int number = numberOf(variable);
        named[number] = variable;
        namedCount = Math.max(namedCount, number + 1);
        shape.append(text, copied, at).append(VARIABLE).append(number);
        shape.append(VARIABLE).append(index.domain(variable)).append(VARIABLE);
        copied = end;
      }
    }
    shape.append(text, copied, text.length());
    return true;
  }

  /** The end of a word, a plain string or a sign; -1 for comments and other strings. */
  private static int tokenEnd(String text, int at) {
    char c = text.charAt(at);
    if (c == '\'' || c == '"') {
      int close = text.indexOf(c, at + 1);
      boolean prefixed = at > 0 && isWordPart(text.charAt(at - 1));
      return close <= at + 1 || prefixed ? -1 : close + 1;
    }
    if (c == '#' || (c > 127 && !isWordPart(c))) {
      return -1;
    }
    int end = at + 1;
    while (isWordPart(c) && end < text.length() && isWordPart(text.charAt(end))) {
      end++;
    }
    return end;
  }

  private static boolean isWordPart(char c) {
    return c == '_' || Character.isLetterOrDigit(c);
  }

  /** Whether a name may be an attribute, a keyword argument or a function, which keep theirs. */
  private static boolean mayBeLabel(String text, int start, int end) {
    int before = start - 1;
    while (before >= 0 && text.charAt(before) <= ' ') {
      before--;
    }
    int after = end;
    while (after < text.length() && text.charAt(after) <= ' ') {
      after++;
    }
    return text.startsWith(".", before)
        || text.startsWith("(", after)
        || (text.startsWith("=", after) && !text.startsWith("==", after));
  }
}
