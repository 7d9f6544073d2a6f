package dev.tandem.format.python.syntax;

import dev.tandem.format.python.syntax.Lexer.Kind;
import dev.tandem.format.python.syntax.Lexer.Token;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** A position in some Python's tokens, shared by the parsers. */
final class Tokens {
  private static final Set<String> UNSUPPORTED = Set.of("async", "await", "class", "with", "yield");
  private static final Set<String> KEYWORDS =
      Set.copyOf(
          Arrays.asList(
              ("False None True and as assert break continue def del elif else except finally for"
                      + " from global if import in is lambda nonlocal not or pass raise return try"
                      + " while")
                  .split(" ", -1)));

  private final List<Token> tokens;
  private int at;
  private int depth;

  Tokens(String source) {
    this.tokens = Lexer.tokens(source);
  }

  /** The tokens of an expression inside one of these, as in an f-string. */
  Tokens inside(String source) {
    Tokens inner = new Tokens(source);
    inner.depth = depth;
    return inner;
  }

  static boolean isKeyword(String word) {
    return KEYWORDS.contains(word) || UNSUPPORTED.contains(word);
  }

  Token peek(int ahead) {
    return tokens.get(Math.min(at + ahead, tokens.size() - 1));
  }

  boolean has(String text) {
    return tokens.stream().anyMatch(token -> token.text().equals(text));
  }

  List<String> words() {
    List<String> words = new ArrayList<>();
    boolean first = true;
    for (Token token : tokens) {
      if (first) {
        words.add(">" + token.indent());
      }
      words.add(token.text());
      first = token.kind() == Kind.NEWLINE;
    }
    return words;
  }

  Token take() {
    Token token = peek(0);
    at++;
    return token;
  }

  boolean sees(String text) {
    return peek(0).text().equals(text);
  }

  boolean accept(String text) {
    boolean seen = sees(text);
    at += seen ? 1 : 0;
    return seen;
  }

  void expect(String text) {
    if (!accept(text)) {
      throw unexpected("'" + text + "'");
    }
  }

  String name() {
    if (peek(0).kind() != Kind.WORD || isKeyword(peek(0).text())) {
      throw unexpected("a value or a name");
    }
    return take().text();
  }

  /** Parses something one level deeper, so that no text can overflow the stack. */
  <T> T nested(Supplier<T> parser) {
    Limits.NESTING.check(++depth);
    T parsed = parser.get();
    depth--;
    return parsed;
  }

  InputException unexpected(String wanted) {
    Token found = peek(0);
    if (UNSUPPORTED.contains(found.text())) {
      return error("Python's '" + found.text() + "' is not supported");
    }
    if (found.text().equals(".") && peek(1).text().equalsIgnoreCase("inf")) {
      return error(".inf is YAML's spelling of infinity. Inside a function, write float('inf')");
    }
    boolean written = found.kind() != Kind.NEWLINE && found.kind() != Kind.END;
    return error(
        "expected %s but found %s%s%s"
            .formatted(
                wanted,
                written ? Spelling.quote(found.text()) : found.text(),
                at == 0 ? "" : " after " + Spelling.quote(peek(-1).text()),
                found.text().equals("=") ? ". To compare, write ==" : ""));
  }

  InputException error(String cause) {
    return new InputException(cause + onLine(peek(0).line()));
  }

  static String onLine(int line) {
    return line > 1 ? " (line " + line + " of the Python)" : "";
  }
}
