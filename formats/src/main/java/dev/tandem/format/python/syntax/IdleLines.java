package dev.tandem.format.python.syntax;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds statements that change nothing, such as the rest of a sum that was broken across lines. */
final class IdleLines {
  private static final Set<String> PURE =
      Set.of("abs", "min", "max", "sum", "round", "len", "float");

  private IdleLines() {}

  /** Why a statement of a block has no effect, if it has none. */
  static Optional<String> cause(List<Statement> block, int index) {
    boolean dropped =
        block.get(index) instanceof Statement.Evaluate line && onlyComputes(line.value());
    String remedy =
        dropped ? ". To go on with the line before, put the whole expression in parentheses" : "";
    if (index > 0 && leaves(block.get(index - 1))) {
      return Optional.of("it is never reached" + remedy);
    }
    return dropped ? Optional.of("its value is not used" + remedy) : Optional.empty();
  }

  private static boolean leaves(Statement statement) {
    return statement instanceof Statement.Return
        || statement instanceof Statement.Raise
        || statement instanceof Statement.Break
        || statement instanceof Statement.Continue;
  }

  /** A string is left out, since it may be a comment. */
  private static boolean onlyComputes(Expr expr) {
    return expr instanceof Expr.Unary
        || expr instanceof Expr.Binary
        || expr instanceof Expr.Comparison
        || expr instanceof Expr.Name
        || (expr instanceof Expr.Literal literal && literal.value() instanceof Number)
        || (expr instanceof Expr.Conditional choice
            && choice.values().stream().allMatch(IdleLines::onlyComputes))
        || (expr instanceof Expr.Call call
            && call.function() instanceof Expr.Name name
            && PURE.contains(name.id()));
  }
}
