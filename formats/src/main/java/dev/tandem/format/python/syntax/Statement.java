package dev.tandem.format.python.syntax;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A statement of Python. A {@code def} is an assignment, and {@code pass} is left out. */
@API(status = INTERNAL)
public sealed interface Statement {
  /** An expression whose value is dropped. */
  record Evaluate(Expr value) implements Statement {}

  record Assign(List<Expr> targets, Expr value) implements Statement {}

  /** {@code +=} and its kin; the symbol has no equals sign. */
  record Update(Expr target, String symbol, Expr value) implements Statement {}

  record Delete(Expr target) implements Statement {}

  record If(List<Expr> tests, List<List<Statement>> arms, List<Statement> otherwise)
      implements Statement {}

  record While(Expr test, List<Statement> body, List<Statement> otherwise) implements Statement {}

  record For(Expr target, Expr source, List<Statement> body, List<Statement> otherwise)
      implements Statement {}

  record Return(Expr value) implements Statement {}

  record Break() implements Statement {}

  record Continue() implements Statement {}

  /** Binds {@code alias} to a module, or to a member of it. The member {@code *} is all of them. */
  record Import(String module, @Nullable String member, String alias) implements Statement {}

  /** {@code global} or {@code nonlocal}. */
  record Declare(boolean global, List<String> names) implements Statement {}

  /** Without an error, it raises again the one that is being handled. */
  record Raise(@Nullable Expr error) implements Statement {}

  record Try(
      List<Statement> body, List<Handler> handlers, List<Statement> otherwise, List<Statement> last)
      implements Statement {}

  /** An {@code except} clause. */
  record Handler(Expr type, @Nullable String name, List<Statement> body) {}
}
