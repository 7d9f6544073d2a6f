package dev.tandem.format.python.syntax;

import dev.tandem.format.python.syntax.Lexer.Kind;
import dev.tandem.format.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Parses Python's statements. */
final class StatementParser {
  private static final Pattern UPDATE = Pattern.compile("(\\*\\*|//|<<|>>|[-+*/%&|^])=");

  private final Tokens tokens;
  private final ExpressionParser expressions;
  private final boolean givesCost;
  private final List<String> idle = new ArrayList<>();
  private int functions;
  private int loops;

  /** With {@code givesCost}, the text is itself the body of a function. */
  StatementParser(Tokens tokens, boolean givesCost) {
    this.tokens = tokens;
    this.expressions = new ExpressionParser(tokens);
    this.givesCost = givesCost;
  }

  /** A sentence on each line so far that has no effect. */
  List<String> idleLines() {
    return idle;
  }

  /** One expression, as a body that returns it. */
  List<Statement> loneExpression() {
    Expr value = cost();
    endOfLine();
    return List.of(new Statement.Return(value));
  }

  /** The statements at the indentation of the next line. */
  List<Statement> block() {
    int indent = tokens.peek(0).indent();
    List<Statement> statements = new ArrayList<>();
    while (tokens.peek(0).indent() == indent && tokens.peek(0).kind() != Kind.END) {
      Lexer.Token first = tokens.peek(0);
      int before = statements.size();
      switch (first.text()) {
        case "if" -> statements.add(conditional(indent));
        case "for", "while" -> statements.add(loop(indent));
        case "def", "@" -> statements.add(definition(indent));
        case "try" -> statements.add(attempt(indent));
        default -> line(statements);
      }
      if (statements.size() > before) {
        IdleLines.cause(statements, before)
            .ifPresent(
                cause ->
                    idle.add(
                        "the line that starts with %s (line %d of the Python) has no effect, since %s"
                            .formatted(Spelling.brief(first.text()), first.line(), cause)));
      }
    }
    if (tokens.peek(0).indent() > indent) {
      throw tokens.unexpected("a line indented like the one before");
    }
    return statements;
  }

  private List<Statement> suite(int outerIndent) {
    tokens.expect(":");
    if (tokens.peek(0).kind() != Kind.NEWLINE) {
      List<Statement> statements = new ArrayList<>();
      line(statements);
      return statements;
    }
    tokens.take();
    if (tokens.peek(0).indent() <= outerIndent) {
      throw tokens.unexpected("an indented block");
    }
    return tokens.nested(this::block);
  }

  private boolean goesOnWith(String keyword, int indent) {
    return tokens.peek(0).indent() == indent && tokens.accept(keyword);
  }

  private List<Statement> optional(String keyword, int indent) {
    return goesOnWith(keyword, indent) ? suite(indent) : List.of();
  }

  private Statement conditional(int indent) {
    tokens.take();
    List<Expr> tests = new ArrayList<>();
    List<List<Statement>> arms = new ArrayList<>();
    do {
      tests.add(expressions.expression());
      arms.add(suite(indent));
    } while (goesOnWith("elif", indent));
    return new Statement.If(tests, arms, optional("else", indent));
  }

  private Statement loop(int indent) {
    if (tokens.take().text().equals("while")) {
      return new Statement.While(expressions.expression(), turn(indent), optional("else", indent));
    }
    Expr target = expressions.targets();
    tokens.expect("in");
    return new Statement.For(
        target, expressions.expressions(), turn(indent), optional("else", indent));
  }

  private List<Statement> turn(int indent) {
    loops++;
    List<Statement> body = suite(indent);
    loops--;
    return body;
  }

  private Statement.Assign definition(int indent) {
    if (tokens.accept("@")) {
      Expr decorator = expressions.expression();
      endOfLine();
      Statement.Assign plain = tokens.nested(() -> definition(indent));
      return new Statement.Assign(
          plain.targets(), new Expr.Call(decorator, List.of(plain.value()), List.of()));
    }
    tokens.expect("def");
    String name = tokens.name();
    tokens.expect("(");
    List<Expr.Formal> formals = expressions.formals(")");
    if (tokens.accept("->")) {
      expressions.expression();
    }
    int outerLoops = loops;
    loops = 0;
    functions++;
    List<Statement> body = suite(indent);
    functions--;
    loops = outerLoops;
    return new Statement.Assign(
        List.of(new Expr.Name(name)),
        new Expr.Lambda(name, formals, body, Bindings.of(formals, body)));
  }

  private Statement attempt(int indent) {
    tokens.take();
    List<Statement> body = suite(indent);
    List<Statement.Handler> handlers = new ArrayList<>();
    while (goesOnWith("except", indent)) {
      Expr type = tokens.sees(":") ? new Expr.Name("BaseException") : expressions.expression();
      String name = tokens.accept("as") ? tokens.name() : null;
      handlers.add(new Statement.Handler(type, name, suite(indent)));
    }
    if (handlers.isEmpty() && !tokens.sees("finally")) {
      throw tokens.unexpected("'except'");
    }
    return new Statement.Try(body, handlers, optional("else", indent), optional("finally", indent));
  }

  private void line(List<Statement> out) {
    do {
      simple(out);
    } while (tokens.accept(";") && tokens.peek(0).kind() != Kind.NEWLINE);
    endOfLine();
  }

  private void endOfLine() {
    if (tokens.peek(0).kind() != Kind.NEWLINE) {
      throw tokens.unexpected("an operator or the end of the line");
    }
    tokens.take();
  }

  private boolean atEnd() {
    return tokens.peek(0).kind() == Kind.NEWLINE || tokens.sees(";");
  }

  private void simple(List<Statement> out) {
    switch (tokens.peek(0).text()) {
      case "pass" -> tokens.take();
      case "import", "from" -> imports(out);
      case "return" -> out.add(result());
      case "break", "continue" -> {
        if (loops == 0) {
          throw tokens.error("'" + tokens.peek(0).text() + "' is outside a loop");
        }
        out.add(
            tokens.take().text().equals("break")
                ? new Statement.Break()
                : new Statement.Continue());
      }
      case "global", "nonlocal" -> {
        boolean global = tokens.take().text().equals("global");
        List<String> names = new ArrayList<>();
        do {
          names.add(tokens.name());
        } while (tokens.accept(","));
        out.add(new Statement.Declare(global, names));
      }
      case "del" -> {
        tokens.take();
        out.add(new Statement.Delete(expressions.targets()));
      }
      case "raise" -> {
        tokens.take();
        out.add(new Statement.Raise(atEnd() ? null : expressions.expression()));
        if (tokens.accept("from")) {
          expressions.expression();
        }
      }
      case "assert" -> out.add(assertion());
      default -> assignment(out);
    }
  }

  private Statement result() {
    if (functions == 0 && !givesCost) {
      throw tokens.error("'return' is outside a function");
    }
    tokens.take();
    return new Statement.Return(
        atEnd() ? AtomParser.NONE : functions == 0 ? cost() : expressions.expressions());
  }

  /** One expression, where Python would take a decimal comma for a tuple. */
  private Expr cost() {
    Expr value = expressions.expression();
    if (tokens.sees(",")) {
      throw tokens.error("a comma makes this a tuple, not a cost. Write a decimal point");
    }
    return value;
  }

  private Statement assertion() {
    tokens.take();
    Expr fails = new Expr.Unary("not", expressions.expression());
    List<Expr> message = tokens.accept(",") ? List.of(expressions.expression()) : List.of();
    Expr error = new Expr.Call(new Expr.Name("AssertionError"), message, List.of());
    return new Statement.If(
        List.of(fails), List.of(List.of(new Statement.Raise(error))), List.of());
  }

  private void assignment(List<Statement> out) {
    Expr value = expressions.expressions();
    if (UPDATE.matcher(tokens.peek(0).text()).matches() && !(value instanceof Expr.Display)) {
      Expr target = expressions.assignable(value);
      String symbol = tokens.take().text().replace("=", "");
      out.add(new Statement.Update(target, symbol, expressions.expressions()));
      return;
    }
    if (value instanceof Expr.Name && tokens.accept(":")) {
      expressions.expression();
      if (atEnd()) {
        return;
      }
    }
    List<Expr> targets = new ArrayList<>();
    while (tokens.accept("=")) {
      targets.add(expressions.assignable(value));
      value = expressions.expressions();
    }
    if (!targets.isEmpty()) {
      out.add(new Statement.Assign(targets, value));
    } else if (!(value instanceof Expr.Literal)) {
      out.add(new Statement.Evaluate(value));
    }
  }

  private void imports(List<Statement> out) {
    String from = tokens.take().text().equals("from") ? dotted() : null;
    if (from != null) {
      tokens.expect("import");
      if (tokens.accept("*")) {
        out.add(new Statement.Import(from, "*", "*"));
        return;
      }
    }
    boolean bracketed = tokens.accept("(");
    do {
      String name = dotted();
      String alias = tokens.accept("as") ? tokens.name() : name;
      out.add(
          from == null
              ? new Statement.Import(name, null, alias)
              : new Statement.Import(from, name, alias));
    } while (tokens.accept(",") && !tokens.sees(")"));
    if (bracketed) {
      tokens.expect(")");
    }
  }

  private String dotted() {
    StringJoiner name = new StringJoiner(".");
    do {
      name.add(tokens.name());
    } while (tokens.accept("."));
    return name.toString();
  }
}
