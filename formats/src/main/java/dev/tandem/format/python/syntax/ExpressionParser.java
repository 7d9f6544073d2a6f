package dev.tandem.format.python.syntax;

import dev.tandem.format.python.syntax.Expr.Brackets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Parses Python's operators by recursive descent, from the loosest to the tightest. */
final class ExpressionParser {
  private static final List<Set<String>> LEVELS =
      List.of(
          Set.of("|"),
          Set.of("^"),
          Set.of("&"),
          Set.of("<<", ">>"),
          Set.of("+", "-"),
          Set.of("*", "/", "//", "%"));

  private static final Set<String> COMPARISONS =
      Set.of("==", "!=", "<", "<=", ">", ">=", "in", "not", "is");
  private static final Set<String> AFTER_A_LIST = Set.of("=", ")", "]", ":", ";", "in");

  private final Tokens tokens;
  private final AtomParser atoms;

  ExpressionParser(Tokens tokens) {
    this.tokens = tokens;
    this.atoms = new AtomParser(tokens, this);
  }

  Expr expression() {
    return tokens.nested(
        () -> {
          if (tokens.peek(1).text().equals(":=")) {
            String name = tokens.name();
            tokens.take();
            return new Expr.Walrus(name, expression());
          }
          return tokens.sees("lambda") ? lambda() : conditional();
        });
  }

  /** An expression, or a tuple of several without parentheses. */
  Expr expressions() {
    return listOf(this::item);
  }

  /** An expression that may have a star before it. */
  Expr item() {
    return tokens.accept("*") ? new Expr.Starred(expression()) : expression();
  }

  /** What stands between {@code for} and {@code in}. */
  Expr targets() {
    return assignable(
        listOf(() -> tokens.accept("*") ? new Expr.Starred(atoms.primary()) : atoms.primary()));
  }

  /** Refuses an expression that cannot be given a value. */
  Expr assignable(Expr target) {
    if (target instanceof Expr.Display several
        && (several.brackets() == Brackets.LIST || several.brackets() == Brackets.TUPLE)
        && several.items().stream().filter(Expr.Starred.class::isInstance).count() < 2) {
      several.items().forEach(t -> assignable(t instanceof Expr.Starred rest ? rest.value() : t));
    } else if (!(target instanceof Expr.Name || target instanceof Expr.Subscript)) {
      throw tokens.error("only a name or an item can be given a value. To compare, write ==");
    }
    return target;
  }

  Expr listOf(Supplier<Expr> item) {
    Expr first = item.get();
    if (!tokens.sees(",")) {
      return first;
    }
    List<Expr> items = new ArrayList<>(List.of(first));
    while (tokens.accept(",")
        && tokens.peek(0).kind() != Lexer.Kind.NEWLINE
        && !AFTER_A_LIST.contains(tokens.peek(0).text())) {
      items.add(item.get());
    }
    return new Expr.Display(Brackets.TUPLE, items);
  }

  private Expr lambda() {
    tokens.expect("lambda");
    List<Expr.Formal> formals = formals(":");
    List<Statement> body = List.of(new Statement.Return(expression()));
    return new Expr.Lambda("lambda", formals, body, Bindings.of(formals, body));
  }

  /** A function's parameters and the symbol that closes them. Annotations are dropped. */
  List<Expr.Formal> formals(String close) {
    List<Expr.Formal> formals = new ArrayList<>();
    Expr.Passing usual = Expr.Passing.PLAIN;
    while (!tokens.sees(close)) {
      Expr.Passing passing =
          tokens.accept("**")
              ? Expr.Passing.KEYWORDS
              : tokens.accept("*") ? Expr.Passing.REST : usual;
      usual = passing == Expr.Passing.PLAIN ? usual : Expr.Passing.KEYWORD_ONLY;
      if (!tokens.accept("/") && !(passing == Expr.Passing.REST && tokens.sees(","))) {
        String name = tokens.name();
        if (close.equals(")") && tokens.accept(":")) {
          expression();
        }
        formals.add(new Expr.Formal(name, passing, tokens.accept("=") ? expression() : null));
      }
      if (!tokens.accept(",")) {
        break;
      }
    }
    tokens.expect(close);
    return formals;
  }

  private Expr conditional() {
    Expr first = disjunction();
    if (!tokens.sees("if")) {
      return first;
    }
    List<Expr> values = new ArrayList<>(List.of(first));
    List<Expr> tests = new ArrayList<>();
    while (tokens.accept("if")) {
      tests.add(disjunction());
      tokens.expect("else");
      values.add(tokens.sees("lambda") ? expression() : disjunction());
    }
    return new Expr.Conditional(values, tests);
  }

  Expr disjunction() {
    return logical(true);
  }

  private Expr logical(boolean or) {
    List<Expr> operands = new ArrayList<>();
    do {
      operands.add(or ? logical(false) : negation());
    } while (tokens.accept(or ? "or" : "and"));
    return operands.size() == 1 ? operands.get(0) : new Expr.Logical(or, operands);
  }

  private Expr negation() {
    return tokens.accept("not")
        ? new Expr.Unary("not", tokens.nested(this::negation))
        : comparison();
  }

  private Expr comparison() {
    int line = tokens.peek(0).line();
    List<Expr> operands = new ArrayList<>(List.of(binary(0)));
    List<String> symbols = new ArrayList<>();
    while (COMPARISONS.contains(tokens.peek(0).text())) {
      String symbol = tokens.take().text();
      if (symbol.equals("not")) {
        tokens.expect("in");
        symbol = "not in";
      } else if (symbol.equals("is") && tokens.accept("not")) {
        symbol = "is not";
      }
      symbols.add(symbol);
      operands.add(binary(0));
    }
    return symbols.isEmpty() ? operands.get(0) : new Expr.Comparison(operands, symbols, line);
  }

  private Expr binary(int level) {
    if (level == LEVELS.size()) {
      return unary();
    }
    Expr first = binary(level + 1);
    if (!LEVELS.get(level).contains(tokens.peek(0).text())) {
      return first;
    }
    List<Expr> operands = new ArrayList<>(List.of(first));
    List<String> symbols = new ArrayList<>();
    while (LEVELS.get(level).contains(tokens.peek(0).text())) {
      symbols.add(tokens.take().text());
      operands.add(binary(level + 1));
    }
    return new Expr.Binary(operands, symbols);
  }

  private Expr unary() {
    if (tokens.sees("-") || tokens.sees("+") || tokens.sees("~")) {
      return new Expr.Unary(tokens.take().text(), tokens.nested(this::unary));
    }
    Expr base = atoms.primary();
    return tokens.accept("**")
        ? new Expr.Binary(List.of(base, tokens.nested(this::unary)), List.of("**"))
        : base;
  }
}
