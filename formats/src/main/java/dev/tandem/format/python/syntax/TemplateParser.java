package dev.tandem.format.python.syntax;

import dev.tandem.format.text.Spelling;
import dev.tandem.problem.InputException;
import java.util.ArrayList;
import java.util.List;

/** Parses the inside of an f-string. */
final class TemplateParser {
  private final Tokens outer;
  private final String text;
  private int at;

  private TemplateParser(Tokens outer, String text) {
    this.outer = outer;
    this.text = text;
  }

  static Expr parse(Tokens outer, String text) {
    return new TemplateParser(outer, text).parts(false);
  }

  /** Text and fields, up to the end or, in a format spec, to the brace that closes its field. */
  private Expr parts(boolean inSpec) {
    List<Expr> parts = new ArrayList<>();
    StringBuilder plain = new StringBuilder();
    while (at < text.length() && !(inSpec && text.charAt(at) == '}')) {
      char c = text.charAt(at++);
      if (c != '{' && c != '}') {
        plain.append(c);
      } else if (!inSpec && accept(c)) {
        plain.append(c);
      } else if (c == '}') {
        throw malformed();
      } else {
        parts.add(new Expr.Literal(plain.toString()));
        plain.setLength(0);
        parts.add(outer.nested(this::field));
      }
    }
    parts.add(new Expr.Literal(plain.toString()));
    return new Expr.Formatted(parts);
  }

  private Expr field() {
    int start = at;
    skipExpression();
    Tokens tokens = outer.inside("(" + text.substring(start, at) + ")");
    Expr value = new ExpressionParser(tokens).expression();
    if (text.substring(start, at).isBlank() || tokens.peek(0).kind() != Lexer.Kind.NEWLINE) {
      throw malformed();
    }
    String conversion = "";
    if (accept('!')) {
      conversion = accept('r') ? "r" : accept('s') ? "s" : "";
    }
    Expr spec = accept(':') ? parts(true) : new Expr.Literal("");
    if (!accept('}')) {
      throw malformed();
    }
    return new Expr.Field(value, conversion, spec);
  }

  private void skipExpression() {
    for (int depth = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (depth == 0 && (c == '}' || c == ':' || (c == '!' && !text.startsWith("!=", at)))) {
        return;
      }
      if (c == '\'' || c == '"') {
        at = Math.max(at, text.indexOf(c, at + 1));
      }
      depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
    }
  }

  private boolean accept(char c) {
    boolean seen = at < text.length() && text.charAt(at) == c;
    at += seen ? 1 : 0;
    return seen;
  }

  private InputException malformed() {
    return outer.error("the f-string " + Spelling.quote(text) + " is malformed");
  }
}
