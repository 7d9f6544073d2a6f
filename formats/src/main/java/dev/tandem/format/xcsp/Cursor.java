package dev.tandem.format.xcsp;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.Words;
import dev.tandem.problem.InputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads XML text as words, with some characters as words of their own. "" is the end. */
final class Cursor {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d{1,40}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][-+]?\\d{1,2})?");

  private final String text;
  private final String marks;
  private int at;
  private int line;
  private int upcomingLine;
  private String upcoming = "";

  Cursor(String text, String marks, int firstLine) {
    this.text = text;
    this.marks = marks;
    this.upcomingLine = firstLine;
    take();
  }

  /** The words of a text between white space. */
  static List<String> words(String text) {
    List<String> words = new ArrayList<>();
    for (Cursor cursor = new Cursor(text, "", 0); cursor.hasMore(); ) {
      words.add(cursor.take());
    }
    return words;
  }

  /** The Long or BigDecimal that a word spells, or null. */
  static @Nullable Object number(String word) {
    if (word.isEmpty() || "+-.0123456789".indexOf(word.charAt(0)) < 0) {
      return null;
    }
    try {
      return Long.parseLong(word);
    } catch (NumberFormatException e) {
      return DECIMAL.matcher(word).matches() ? new BigDecimal(word) : null;
    }
  }

  boolean hasMore() {
    return !upcoming.isEmpty();
  }

  String peek() {
    return upcoming;
  }

  /** The line of the word last taken. */
  int line() {
    return line;
  }

  String take() {
    String taken = upcoming;
    line = upcomingLine;
    for (; at < text.length() && Words.isBlank(text.charAt(at)); at++) {
      upcomingLine += text.charAt(at) == '\n' ? 1 : 0;
    }
    int start = at;
    while (at < text.length()
        && !Words.isBlank(text.charAt(at))
        && marks.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    at += at == start && at < text.length() ? 1 : 0;
    upcoming = text.substring(start, at);
    return taken;
  }

  boolean accept(String word) {
    boolean seen = upcoming.equals(word);
    if (seen) {
      take();
    }
    return seen;
  }

  void expect(String word) {
    if (!accept(word)) {
      throw unexpected(word.isEmpty() ? "the end" : "'" + word + "'");
    }
  }

  InputException unexpected(String wanted) {
    return new InputException(
        "expected " + wanted + " but found " + (hasMore() ? Spelling.quote(upcoming) : "the end"));
  }
}
