package dev.tandem.format.python.syntax;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;

/** The names that some Python reads before it binds them, in the order of their first use. */
@API(status = INTERNAL)
public final class FreeNames extends TreeWalk {
  private final Set<String> read = new LinkedHashSet<>();
  private final Set<String> called = new LinkedHashSet<>();
  private final Set<String> bound = new HashSet<>();
  private final List<Statement.Import> imports = new ArrayList<>();
  private final Deque<Set<String>> enclosing = new ArrayDeque<>();
  private final Set<String> outermost;
  private boolean bindsAName;

  private FreeNames(Set<String> outermost) {
    this.outermost = outermost;
  }

  public static FreeNames of(Program program) {
    FreeNames names = new FreeNames(program.bindings().locals());
    names.statements(program.body());
    return names;
  }

  public static FreeNames of(Expr expr) {
    FreeNames names = new FreeNames(Set.of());
    names.expr(expr);
    return names;
  }

  /** Those that are used as values. */
  public Set<String> read() {
    return read;
  }

  /** Those that stand before a call's parentheses. */
  public Set<String> called() {
    return called;
  }

  /** Whether there is a {@code :=}, or in a program any other assignment. */
  public boolean bindsAName() {
    return bindsAName;
  }

  public List<Statement.Import> imports() {
    return imports;
  }

  @Override
  protected boolean visit(Expr expr) {
    if (expr instanceof Expr.Name name) {
      use(name.id(), read);
    } else if (expr instanceof Expr.Call call && call.function() instanceof Expr.Name name) {
      use(name.id(), called);
      call.arguments().forEach(this::expr);
      call.keywords().forEach(keyword -> expr(keyword.value()));
      return false;
    }
    return true;
  }

  private void use(String name, Set<String> uses) {
    if (!bound.contains(name) && enclosing.stream().noneMatch(scope -> scope.contains(name))) {
      uses.add(name);
    }
  }

  @Override
  protected void bind(String name) {
    bindsAName = true;
    if (enclosing.isEmpty()) {
      bound.add(name);
    }
  }

  @Override
  protected void imported(Statement.Import statement) {
    imports.add(statement);
  }

  @Override
  protected void inner(Set<String> itsLocals, Runnable walk) {
    // A function runs later than it is written, so it may read what is assigned below it.
    enclosing.push(outermost);
    comprehension(itsLocals, walk);
    enclosing.pop();
  }

  @Override
  protected void comprehension(Set<String> targets, Runnable walk) {
    enclosing.push(targets);
    walk.run();
    enclosing.pop();
  }
}
