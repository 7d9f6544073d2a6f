package dev.tandem.format.python.interpreter;

import dev.tandem.problem.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The methods of {@code str}. */
final class StringMethods {
  private final String text;
  private final Arguments call;
  private final Budget budget;

  private StringMethods(String text, Arguments call) {
    this.text = text;
    this.call = call;
    this.budget = call.budget;
  }

  static Object call(String text, String name, Arguments call) {
    call.budget.step(4 + text.length() / 2);
    Object result = new StringMethods(text, call).call(name);
    return result instanceof String made ? call.budget.text(made) : result;
  }

  private Object call(String name) {
    return switch (name) {
      case "lower" -> text.toLowerCase(Locale.ROOT);
      case "upper" -> text.toUpperCase(Locale.ROOT);
      case "casefold" -> text.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
      case "capitalize", "title", "swapcase" -> recase(name);
      case "strip", "lstrip", "rstrip" -> strip(!name.equals("rstrip"), !name.equals("lstrip"));
      case "split", "rsplit" -> split(name.equals("rsplit"));
      case "splitlines" -> texts(text.lines().toList(), false);
      case "partition", "rpartition" -> partition(name.equals("rpartition"));
      case "join" -> join();
      case "replace" -> replace();
      case "format" -> Templates.format(text, call);
      case "startswith", "endswith" -> hasAffix(name.equals("startswith"));
      case "removeprefix" ->
          text.substring(text.startsWith(call.text(0)) ? call.text(0).length() : 0);
      case "removesuffix" ->
          text.substring(
              0, text.length() - (text.endsWith(call.text(0)) ? call.text(0).length() : 0));
      case "find", "rfind", "index", "rindex" -> position(name);
      case "count" -> count();
      case "ljust", "rjust", "center" -> justify(name);
      case "zfill" -> {
        int sign = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        yield Printing.pad(
            budget,
            text.substring(0, sign),
            text.substring(sign),
            "=",
            "0",
            Numbers.toLong(call.get(0)));
      }
      case "isdecimal" -> isAll(Character::isDigit);
      case "isdigit" -> isAll(c -> Character.isDigit(c) || "²³¹⁰⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉".indexOf(c) >= 0);
      case "isnumeric" -> isAll(StringMethods::isNumeric);
      case "isalpha" -> isAll(Character::isLetter);
      case "isalnum" -> isAll(c -> Character.isLetter(c) || isNumeric(c));
      case "isspace" -> isAll(StringMethods::isSpace);
      case "isascii" -> text.chars().allMatch(c -> c < 128);
      case "islower" -> has(Character::isLowerCase) && !has(Character::isUpperCase);
      case "isupper" -> has(Character::isUpperCase) && !has(Character::isLowerCase);
      case "istitle" -> has(Character::isUpperCase) && recase("title").equals(text);
      default -> throw Attributes.noMethod(text, name);
    };
  }

  /** As {@link String#indexOf}, whose worst case is paid for. */
  static int find(Budget budget, String text, String wanted, int from) {
    int at = from;
    for (; at + wanted.length() <= text.length(); at++) {
      budget.step(1 + wanted.length() / 16);
      if (text.startsWith(wanted, at)) {
        return at;
      }
    }
    return -1;
  }

  private int findLast(String within, String wanted) {
    budget.step((long) within.length() * (1 + wanted.length() / 16));
    return within.lastIndexOf(wanted);
  }

  private static boolean isSpace(int c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x85;
  }

  private static boolean isNumeric(int c) {
    return Character.isDigit(c)
        || Character.getType(c) == Character.OTHER_NUMBER
        || Character.getType(c) == Character.LETTER_NUMBER;
  }

  private boolean isAll(IntPredicate test) {
    return !text.isEmpty() && text.codePoints().allMatch(test);
  }

  private boolean has(IntPredicate test) {
    return text.codePoints().anyMatch(test);
  }

  private String recase(String style) {
    StringBuilder changed = new StringBuilder();
    boolean inWord = false;
    for (int c : text.codePoints().toArray()) {
      boolean up = style.equals("swapcase") ? Character.isLowerCase(c) : !inWord;
      changed.appendCodePoint(up ? Character.toUpperCase(c) : Character.toLowerCase(c));
      inWord = style.equals("capitalize") || Character.isLowerCase(c) || Character.isUpperCase(c);
    }
    return changed.toString();
  }

  private String strip(boolean left, boolean right) {
    Object given = call.get(0, Types.NONE);
    IntPredicate dropped =
        Types.isNone(given)
            ? StringMethods::isSpace
            : c -> find(budget, Types.text(given), Character.toString(c), 0) >= 0;
    int from = 0;
    int to = text.length();
    while (left && from < to && dropped.test(text.codePointAt(from))) {
      from = text.offsetByCodePoints(from, 1);
    }
    while (right && from < to && dropped.test(text.codePointBefore(to))) {
      to = text.offsetByCodePoints(to, -1);
    }
    return text.substring(from, to);
  }

  private PyList texts(List<String> parts, boolean tuple) {
    List<Object> items = new ArrayList<>();
    parts.forEach(part -> items.add(budget.text(part)));
    return tuple ? PyList.tuple(budget, items) : PyList.list(budget, items);
  }

  /** Splitting from the right is splitting the mirror image. */
  private PyList split(boolean fromRight) {
    Object separator = call.get(0, "sep", Types.NONE);
    long most = Numbers.toLong(call.get(1, "maxsplit", -1L));
    UnaryOperator<String> turn = s -> fromRight ? new StringBuilder(s).reverse().toString() : s;
    List<String> parts =
        Types.isNone(separator)
            ? words(turn.apply(text), most)
            : pieces(turn.apply(text), turn.apply(separator(separator)), most);
    if (fromRight) {
      parts.replaceAll(turn);
      Collections.reverse(parts);
    }
    return texts(parts, false);
  }

  private static String separator(Object given) {
    if (Types.text(given).isEmpty()) {
      throw PythonError.value("splits at an empty separator");
    }
    return Types.text(given);
  }

  private List<String> pieces(String whole, String separator, long most) {
    List<String> parts = new ArrayList<>();
    int from = 0;
    for (int at = find(budget, whole, separator, 0);
        at >= 0 && parts.size() != most;
        at = find(budget, whole, separator, from)) {
      parts.add(budget.text(whole.substring(from, at)));
      from = at + separator.length();
    }
    parts.add(whole.substring(from));
    return parts;
  }

  private List<String> words(String whole, long most) {
    List<String> parts = new ArrayList<>();
    for (int at = 0; at < whole.length(); at++) {
      int from = at;
      while (at < whole.length()
          && (!isSpace(whole.charAt(at)) || (parts.size() == most && at > from))) {
        at++;
      }
      if (at > from) {
        parts.add(budget.text(whole.substring(from, at)));
      }
    }
    return parts;
  }

  private PyList partition(boolean fromRight) {
    String separator = separator(call.get(0));
    int at = fromRight ? findLast(text, separator) : find(budget, text, separator, 0);
    if (at < 0) {
      return texts(fromRight ? List.of("", "", text) : List.of(text, "", ""), true);
    }
    return texts(
        List.of(text.substring(0, at), separator, text.substring(at + separator.length())), true);
  }

  private String join() {
    return joined(call.items(0).stream().map(Types::text).toList(), text);
  }

  private String joined(List<String> parts, String between) {
    budget.step(parts.size());
    Limits.PYTHON_ITEMS.check(
        parts.stream().mapToLong(String::length).sum() + (parts.size() - 1L) * between.length());
    return String.join(between, parts);
  }

  private String replace() {
    long most = Numbers.toLong(call.get(2, "count", -1L));
    if (!call.text(0).isEmpty()) {
      return joined(pieces(text, call.text(0), most), call.text(1));
    }
    // The empty string stands before each character, and after the last.
    List<String> parts = new ArrayList<>();
    int from = 0;
    for (int at = 0; at <= text.length() && parts.size() != most; ) {
      parts.add(budget.text(text.substring(from, at)));
      from = at;
      at += at < text.length() ? Character.charCount(text.codePointAt(at)) : 1;
    }
    parts.add(text.substring(from));
    return joined(parts, call.text(1));
  }

  /** The part between the optional start and end, or null if it would begin after it ends. */
  private @Nullable String window() {
    Object start = call.get(1, Types.NONE);
    Object stop = call.get(2, Types.NONE);
    if (call.count() < 2) {
      return text;
    }
    long end = new Subscripts.Bounds(0L, stop, 1L).within(Types.length(budget, text)).size();
    return offset() > end
        ? null
        : (String) Subscripts.get(budget, text, new Subscripts.Bounds(start, stop, 1L));
  }

  private long offset() {
    Object start = call.get(1, Types.NONE);
    long at = Types.isNone(start) ? 0 : Numbers.toLong(start);
    return at < 0 ? Math.max(0, at + Types.length(budget, text)) : at;
  }

  private boolean hasAffix(boolean prefix) {
    List<Object> affixes =
        call.get(0) instanceof PyList list && list.tuple ? list.items : List.of(call.get(0));
    String part = window();
    for (Object given : affixes) {
      String affix = Types.text(given);
      budget.step(1 + affix.length() / 16);
      if (part != null && (prefix ? part.startsWith(affix) : part.endsWith(affix))) {
        return true;
      }
    }
    return false;
  }

  private long position(String name) {
    String wanted = call.text(0);
    String part = window();
    int at =
        part == null
            ? -1
            : name.startsWith("r") ? findLast(part, wanted) : find(budget, part, wanted, 0);
    if (at < 0 && name.endsWith("index")) {
      throw PythonError.noItem("ValueError");
    }
    return part == null || at < 0 ? -1 : offset() + part.codePointCount(0, at);
  }

  private long count() {
    String wanted = call.text(0);
    String part = window();
    if (part == null) {
      return 0;
    }
    return wanted.isEmpty() ? Types.length(budget, part) + 1 : pieces(part, wanted, -1).size() - 1;
  }

  private String justify(String name) {
    long width = Math.max(0, Numbers.toLong(call.get(0)));
    String fill = Types.text(call.get(1, " "));
    if (Types.length(budget, fill) != 1) {
      throw PythonError.type("fills with other than one character");
    }
    // Where center cannot be even, an odd width has the extra character on the left.
    long missing = width - Types.length(budget, text);
    String body =
        name.equals("center") && missing > 0 && (missing & width & 1) == 1 ? fill + text : text;
    return Printing.pad(
        budget,
        "",
        body,
        name.equals("ljust") ? "<" : name.equals("rjust") ? ">" : "^",
        fill,
        width);
  }
}
