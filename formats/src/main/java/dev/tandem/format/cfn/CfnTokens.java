package dev.tandem.format.cfn;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.Words;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import java.io.IOException;
import java.io.Reader;

/**
 * The loose JSON of .cfn, where quotes, commas and colons are optional and both kinds of bracket
 * mean the same. What is left is words and brackets. Errors leave the place to the caller.
 */
final class CfnTokens {
  private enum Kind {
    OPEN,
    CLOSE,
    WORD,
    END
  }

  private final Reader in;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder spelt = new StringBuilder();
  private int position;
  private int end;
  private int line = 1;

  /** The token that comes next, which is read only when it is asked for. */
  private Kind kind = Kind.END;

  private String word = "";
  private boolean ready;
  private boolean tagged;

  CfnTokens(Reader in) {
    this.in = in;
  }

  /** The line of the last token that was looked at. */
  int line() {
    return line;
  }

  boolean atOpen() throws IOException {
    return upcoming() == Kind.OPEN;
  }

  boolean atEnd() throws IOException {
    return upcoming() == Kind.END;
  }

  boolean atWord() throws IOException {
    return upcoming() == Kind.WORD;
  }

  /** The next word, which is left in place; empty if something else comes. */
  String peekWord() throws IOException {
    return atWord() ? word : "";
  }

  String word(String what) throws IOException {
    take(Kind.WORD, what);
    return word;
  }

  void open(String what) throws IOException {
    take(Kind.OPEN, "a bracket that opens " + what);
  }

  void close(String what) throws IOException {
    take(Kind.CLOSE, "a bracket that closes " + what);
  }

  /** Takes a closing bracket if one comes next. */
  boolean closes() throws IOException {
    ready = upcoming() != Kind.CLOSE;
    return !ready;
  }

  /** A file gives all its fields their tags or none, and the first field shows which. */
  void firstTag(String name) throws IOException {
    tagged = atWord();
    tag(name);
  }

  boolean tagged() {
    return tagged;
  }

  /** Takes the tag of a field if it comes next. */
  boolean takesTag(String name) throws IOException {
    ready = !(atWord() && word.equalsIgnoreCase(name));
    return !ready;
  }

  /** Takes the tag of a field that must come next, in a file that has tags. */
  void tag(String name) throws IOException {
    if (tagged && !takesTag(name)) {
      throw unexpected("the field " + name, ". The order of fields in .cfn is fixed");
    }
  }

  private void take(Kind wanted, String what) throws IOException {
    if (upcoming() != wanted) {
      throw unexpected(what, "");
    }
    ready = false;
  }

  private InputException unexpected(String what, String remedy) {
    if (kind == Kind.END) {
      return new InputException("the file ends where " + what + " should be; it may be cut short");
    }
    return new InputException("expected " + what + ", but found " + Spelling.quote(word) + remedy);
  }

  private int peek() throws IOException {
    if (position == end) {
      position = 0;
      end = Math.max(0, in.read(buffer));
    }
    return position < end ? buffer[position] : -1;
  }

  private static boolean separates(int c) {
    return c == ',' || c == ':' || Words.isBlank(c);
  }

  private Kind upcoming() throws IOException {
    for (boolean comment = false; !ready; comment = true) {
      ready = readToken(comment);
    }
    return kind;
  }

  /** Reads on, perhaps from inside a comment, and is false if it meets the start of another. */
  private boolean readToken(boolean inComment) throws IOException {
    boolean comment = inComment;
    int c = peek();
    for (; c >= 0 && (comment || c == '#' || separates(c)); c = peek()) {
      comment = c == '#' || (comment && c != '\n');
      line += c == '\n' ? 1 : 0;
      position++;
    }
    kind =
        switch (c) {
          case -1 -> Kind.END;
          case '{', '[' -> Kind.OPEN;
          case '}', ']' -> Kind.CLOSE;
          default -> Kind.WORD;
        };
    spelt.setLength(0);
    boolean quoted = c == '"';
    if (quoted) {
      readQuoted();
    } else if (kind == Kind.WORD) {
      for (; c >= 0 && !separates(c) && "{}[]\"#".indexOf(c) < 0; c = peek()) {
        append(c);
        position++;
      }
    } else if (c >= 0) {
      append(c);
      position++;
    }
    word = spelt.toString();
    return quoted || !word.startsWith("//");
  }

  private void append(int c) {
    spelt.append((char) c);
    Limits.WORD.check(spelt.length());
  }

  private void readQuoted() throws IOException {
    position++;
    for (int c = nextInQuotes(); c != '"'; c = nextInQuotes()) {
      append(c == '\\' ? escaped() : c);
    }
    if (spelt.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
      throw new InputException("a name holds half of a character");
    }
  }

  private int nextInQuotes() throws IOException {
    int c = peek();
    if (c < 0 || c == '\n') {
      throw new InputException("a quotation mark is not closed on its line");
    }
    position++;
    return c;
  }

  private int escaped() throws IOException {
    int c = nextInQuotes();
    if (c != 'u') {
      int control = "bfnrt".indexOf(c);
      return control < 0 ? c : "\b\f\n\r\t".charAt(control);
    }
    int code = 0;
    for (int i = 0; i < 4; i++) {
      int digit = Character.digit(nextInQuotes(), 16);
      if (digit < 0) {
        throw new InputException("an escape with u needs four hexadecimal digits");
      }
      code = code * 16 + digit;
    }
    return code;
  }
}
