package dev.tandem.format.python.syntax;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;

/**
 * The names that a function's body binds, which decide where each of its names is looked up.
 *
 * @param locals its parameters, and what it assigns without declaring it global or nonlocal
 */
@API(status = INTERNAL)
public record Bindings(Set<String> locals, Set<String> globals) {
  /** The names that a comprehension's {@code for}s bind. */
  public static Bindings of(Expr.Comprehension loops) {
    return new Bindings(TreeWalk.targets(loops), Set.of());
  }

  static Bindings of(List<Expr.Formal> formals, List<Statement> body) {
    Set<String> locals = new HashSet<>();
    Set<String> globals = new HashSet<>();
    Set<String> declared = new HashSet<>();
    formals.forEach(formal -> locals.add(formal.name()));
    new TreeWalk() {
      @Override
      protected void bind(String name) {
        locals.add(name);
      }

      @Override
      protected void declare(Statement.Declare statement) {
        declared.addAll(statement.names());
        if (statement.global()) {
          globals.addAll(statement.names());
        }
      }

      @Override
      protected void inner(Set<String> itsLocals, Runnable walk) {}

      @Override
      protected void comprehension(Set<String> targets, Runnable walk) {
        // A walrus inside a comprehension binds its name out here.
        walk.run();
      }
    }.statements(body);
    locals.removeAll(declared);
    return new Bindings(locals, globals);
  }
}
