package dev.tandem.format.python.syntax;

import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.Words;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits Python into tokens. */
final class Lexer {
  enum Kind {
    /** A name or a keyword. */
    WORD,
    SYMBOL,
    /** A number or a string. */
    LITERAL,
    /** An f-string, whose value is the text between its quotes. */
    TEMPLATE,
    /** The end of a logical line. */
    NEWLINE,
    END
  }

  /**
   * A token, with the number or string that it stands for if it is a literal.
   *
   * @param indent the indentation of the logical line that it is on
   */
  record Token(Kind kind, String text, Object value, int indent, int line) {}

  private static final Pattern NUMBER =
      Pattern.compile(
          "0[xX][\\da-fA-F_]+|0[bB][01_]+|0[oO][0-7_]+|(\\d[\\d_]*\\.?[\\d_]*|\\.\\d[\\d_]*)([eE][-+]?\\d+)?");
  private static final Pattern SYMBOL =
      Pattern.compile("->|(\\*\\*|//|<<|>>|[-+*/%&|^<>=!:])=?|[()\\[\\]{},;.~@]");
  private static final Pattern PREFIX = Pattern.compile("(?i)[rufb]|fr|rf|br|rb");
  private static final int LONGEST_NUMBER = 4300;

  private final String source;
  private final List<Token> tokens = new ArrayList<>();
  private int at;
  private int depth;
  private int indent;
  private int line = 1;

  private Lexer(String source) {
    this.source = source;
  }

  static List<Token> tokens(String source) {
    Lexer lexer = new Lexer(source);
    lexer.startLine();
    while (lexer.at < source.length()) {
      int from = lexer.at;
      lexer.next();
      for (int i = from; i < lexer.at; i++) {
        lexer.line += source.charAt(i) == '\n' ? 1 : 0;
      }
    }
    lexer.endLine();
    int last = lexer.tokens.isEmpty() ? 1 : lexer.tokens.get(lexer.tokens.size() - 1).line();
    lexer.tokens.add(new Token(Kind.END, "the end", "", -1, last));
    return lexer.tokens;
  }

  private void startLine() {
    indent = 0;
    for (; source.startsWith(" ", at) || source.startsWith("\t", at); at++) {
      indent += source.charAt(at) == '\t' ? 8 - indent % 8 : 1;
    }
  }

  private void endLine() {
    if (!tokens.isEmpty() && tokens.get(tokens.size() - 1).kind() != Kind.NEWLINE) {
      int last = tokens.get(tokens.size() - 1).line();
      tokens.add(new Token(Kind.NEWLINE, "the end of the line", "", indent, last));
    }
  }

  private void next() {
    int c = source.codePointAt(at);
    if (c == '\n' && depth <= 0) {
      at++;
      endLine();
      startLine();
    } else if (Words.isBlank(c)) {
      at++;
    } else if (c == '\\' && at + 1 < source.length() && Words.isBlank(source.charAt(at + 1))) {
      at += 2;
    } else if (c == '#') {
      int end = source.indexOf('\n', at);
      at = end < 0 ? source.length() : end;
    } else if (c == '"' || c == '\'') {
      string("");
    } else if (c == '_' || Character.isUnicodeIdentifierStart(c)) {
      word(c);
    } else {
      numberOrSymbol(c);
    }
  }

  private void word(int first) {
    int end = at + Character.charCount(first);
    while (end < source.length() && Character.isUnicodeIdentifierPart(source.codePointAt(end))) {
      end += Character.charCount(source.codePointAt(end));
    }
    boolean quoted = source.startsWith("'", end) || source.startsWith("\"", end);
    if (quoted && PREFIX.matcher(source).region(at, end).matches()) {
      string(source.substring(at, end).toLowerCase(Locale.ROOT));
    } else {
      add(Kind.WORD, end, "");
    }
  }

  private void numberOrSymbol(int first) {
    Matcher match = NUMBER.matcher(source).region(at, source.length());
    if (match.lookingAt()) {
      add(Kind.LITERAL, match.end(), number(match.group()));
    } else if (match.usePattern(SYMBOL).lookingAt()) {
      depth += "([{".indexOf(first) >= 0 ? 1 : ")]}".indexOf(first) >= 0 ? -1 : 0;
      add(Kind.SYMBOL, match.end(), "");
    } else {
      throw error(
          "Python has no use for the character " + Spelling.quote(Character.toString(first)));
    }
  }

  private Object number(String written) {
    String text = written.replace("_", "").toLowerCase(Locale.ROOT);
    int radix =
        text.startsWith("0x") ? 16 : text.startsWith("0o") ? 8 : text.startsWith("0b") ? 2 : 10;
    if (text.length() > LONGEST_NUMBER || (radix != 10 && text.length() == 2)) {
      throw error(Spelling.quote(written) + " is not a usable number");
    }
    if (radix == 10 && (text.contains(".") || text.contains("e"))) {
      return Double.parseDouble(text);
    }
    BigInteger whole = new BigInteger(radix == 10 ? text : text.substring(2), radix);
    return whole.bitLength() < Long.SIZE ? (Object) whole.longValue() : whole;
  }

  private void string(String prefix) {
    if (prefix.contains("b")) {
      throw error("Python's bytes are not supported. Write a string");
    }
    int open = at + prefix.length();
    String mark = source.substring(open, open + 1);
    String quote = source.startsWith(mark.repeat(3), open) ? mark.repeat(3) : mark;
    int end = open + quote.length();
    while (!source.startsWith(quote, end)) {
      if (end + 1 >= source.length()) {
        throw error("a string has no closing quote");
      }
      end += source.charAt(end) == '\\' ? 2 : 1;
    }
    String written = source.substring(open + quote.length(), end);
    String text = prefix.contains("r") ? written : Escapes.decode(written);
    add(prefix.contains("f") ? Kind.TEMPLATE : Kind.LITERAL, end + quote.length(), text);
  }

  private InputException error(String cause) {
    return new InputException(cause + Tokens.onLine(line));
  }

  private void add(Kind kind, int end, Object value) {
    Limits.PYTHON_TOKENS.check(tokens.size() + 1L);
    tokens.add(new Token(kind, source.substring(at, end), value, indent, line));
    at = end;
  }
}
