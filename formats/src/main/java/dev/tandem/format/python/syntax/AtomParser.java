package dev.tandem.format.python.syntax;

import dev.tandem.format.python.syntax.Expr.Brackets;
import dev.tandem.format.python.syntax.Lexer.Kind;
import dev.tandem.format.python.syntax.Lexer.Token;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Parses names, literals and brackets, with the calls, indices and attributes that follow them. */
final class AtomParser {
  static final Expr NONE = new Expr.Literal(Domain.NULL);

  private static final Map<String, Object> CONSTANTS =
      Map.of("True", true, "False", false, "None", Domain.NULL);

  private final Tokens tokens;
  private final ExpressionParser expressions;

  AtomParser(Tokens tokens, ExpressionParser expressions) {
    this.tokens = tokens;
    this.expressions = expressions;
  }

  Expr primary() {
    Expr value = atom();
    for (int length = 1; tokens.sees("(") || tokens.sees("[") || tokens.sees("."); length++) {
      Limits.NESTING.check(length);
      value =
          switch (tokens.take().text()) {
            case "(" -> call(value);
            case "[" -> subscript(value);
            default -> new Expr.Attribute(value, tokens.name());
          };
    }
    return value;
  }

  private Expr atom() {
    Token token = tokens.peek(0);
    if (isString(token)) {
      return strings();
    }
    if (token.kind() == Kind.LITERAL || CONSTANTS.containsKey(token.text())) {
      return new Expr.Literal(CONSTANTS.getOrDefault(tokens.take().text(), token.value()));
    }
    if (tokens.accept("(")) {
      return collection(Brackets.TUPLE, ")");
    }
    if (tokens.accept("[")) {
      return collection(Brackets.LIST, "]");
    }
    return tokens.accept("{") ? collection(Brackets.SET, "}") : new Expr.Name(tokens.name());
  }

  private static boolean isString(Token token) {
    return token.kind() == Kind.TEMPLATE
        || (token.kind() == Kind.LITERAL && token.value() instanceof String);
  }

  /** Strings that stand side by side are one. */
  private Expr strings() {
    List<Expr> parts = new ArrayList<>();
    while (isString(tokens.peek(0))) {
      Token token = tokens.take();
      parts.add(
          token.kind() == Kind.LITERAL
              ? new Expr.Literal(token.value())
              : TemplateParser.parse(tokens, (String) token.value()));
    }
    return parts.size() == 1 ? parts.get(0) : new Expr.Formatted(parts);
  }

  private Expr call(Expr function) {
    List<Expr> arguments = new ArrayList<>();
    List<Expr.Keyword> keywords = new ArrayList<>();
    while (!tokens.sees(")")) {
      if (tokens.accept("**")) {
        keywords.add(new Expr.Keyword("", expressions.expression()));
      } else if (tokens.peek(1).text().equals("=")) {
        String name = tokens.name();
        tokens.take();
        keywords.add(new Expr.Keyword(name, expressions.expression()));
      } else {
        Expr argument = expressions.item();
        arguments.add(tokens.sees("for") ? comprehension(Brackets.GENERATOR, argument) : argument);
      }
      if (!tokens.accept(",")) {
        break;
      }
    }
    tokens.expect(")");
    return new Expr.Call(function, arguments, keywords);
  }

  private Expr subscript(Expr target) {
    Expr index = expressions.listOf(this::slice);
    if (tokens.sees("for")) {
      index = comprehension(Brackets.GENERATOR, index);
    }
    tokens.expect("]");
    return new Expr.Subscript(target, index);
  }

  private Expr slice() {
    Expr start = tokens.sees(":") ? NONE : expressions.expression();
    if (!tokens.accept(":")) {
      return start;
    }
    Expr stop = bound();
    return new Expr.Slice(start, stop, tokens.accept(":") ? bound() : NONE);
  }

  private Expr bound() {
    return tokens.sees(":") || tokens.sees("]") ? NONE : expressions.expression();
  }

  /** What follows an opening bracket. One value in parentheses, with no comma, is itself. */
  private Expr collection(Brackets written, String close) {
    if (tokens.accept(close)) {
      return new Expr.Display(written == Brackets.SET ? Brackets.DICT : written, List.of());
    }
    boolean spread = written == Brackets.SET && tokens.sees("**");
    Expr first = spread ? entry() : expressions.item();
    boolean pair = written == Brackets.SET && !spread && tokens.accept(":");
    first = pair ? new Expr.Pair(first, expressions.expression()) : first;
    Brackets brackets = spread || pair ? Brackets.DICT : written;
    Expr whole;
    if (tokens.sees("for")) {
      whole = comprehension(brackets == Brackets.TUPLE ? Brackets.GENERATOR : brackets, first);
    } else if (brackets == Brackets.TUPLE && !tokens.sees(",")) {
      whole = first;
    } else {
      List<Expr> items = new ArrayList<>(List.of(first));
      while (tokens.accept(",") && !tokens.sees(close)) {
        items.add(brackets == Brackets.DICT ? entry() : expressions.item());
      }
      whole = new Expr.Display(brackets, items);
    }
    tokens.expect(close);
    return whole;
  }

  private Expr entry() {
    if (tokens.accept("**")) {
      return new Expr.Starred(expressions.expression());
    }
    Expr key = expressions.expression();
    tokens.expect(":");
    return new Expr.Pair(key, expressions.expression());
  }

  private Expr comprehension(Brackets brackets, Expr item) {
    if (item instanceof Expr.Starred) {
      throw tokens.error("a comprehension cannot start with a star");
    }
    List<Expr.Clause> clauses = new ArrayList<>();
    while (tokens.accept("for")) {
      Limits.NESTING.check(clauses.size() + 1L);
      Expr target = tokens.nested(expressions::targets);
      tokens.expect("in");
      Expr source = tokens.nested(expressions::disjunction);
      List<Expr> tests = new ArrayList<>();
      while (tokens.accept("if")) {
        tests.add(tokens.nested(expressions::disjunction));
      }
      clauses.add(new Expr.Clause(target, source, tests));
    }
    return new Expr.Comprehension(brackets, item, clauses);
  }
}
