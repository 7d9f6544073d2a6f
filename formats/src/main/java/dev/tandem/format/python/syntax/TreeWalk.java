package dev.tandem.format.python.syntax;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** Visits every part of a tree, with each value before the name that it is assigned to. */
@API(status = INTERNAL)
public abstract class TreeWalk {
  /** Called for each expression whose value is used. False skips its parts. */
  protected boolean visit(Expr expr) {
    return true;
  }

  /** Called for each name that is given a value, except by a comprehension's own {@code for}. */
  protected void bind(String name) {}

  /** Called after an assignment. */
  protected void assigned(Expr target, Expr value) {}

  /** Called before the body of a {@code for}, in a statement or in a comprehension. */
  protected void looped(Expr target, Expr source, boolean comprehension) {}

  protected void declare(Statement.Declare statement) {}

  protected void imported(Statement.Import statement) {}

  /** Called for the body of a function, which {@code walk} visits. */
  protected void inner(Set<String> itsLocals, Runnable walk) {
    walk.run();
  }

  /** Called for all of a comprehension but its first source. */
  protected void comprehension(Set<String> targets, Runnable walk) {
    inner(targets, walk);
  }

  public final void statements(List<Statement> statements) {
    statements.forEach(this::statement);
  }

  private void statement(Statement statement) {
    if (statement instanceof Statement.Evaluate s) {
      expr(s.value());
    } else if (statement instanceof Statement.Assign s) {
      expr(s.value());
      s.targets().forEach(target -> target(target, this::bind));
      s.targets().forEach(target -> assigned(target, s.value()));
    } else if (statement instanceof Statement.Update s) {
      all(List.of(s.target(), s.value()));
      if (s.target() instanceof Expr.Name name) {
        bind(name.id());
      }
    } else if (statement instanceof Statement.Delete s) {
      target(s.target(), this::bind);
    } else if (statement instanceof Statement.If s) {
      for (int i = 0; i < s.tests().size(); i++) {
        expr(s.tests().get(i));
        statements(s.arms().get(i));
      }
      statements(s.otherwise());
    } else if (statement instanceof Statement.While s) {
      expr(s.test());
      statements(s.body());
      statements(s.otherwise());
    } else if (statement instanceof Statement.For s) {
      expr(s.source());
      target(s.target(), this::bind);
      looped(s.target(), s.source(), false);
      statements(s.body());
      statements(s.otherwise());
    } else if (statement instanceof Statement.Return s) {
      expr(s.value());
    } else if (statement instanceof Statement.Import s) {
      imported(s);
      bind(s.alias());
    } else if (statement instanceof Statement.Declare s) {
      declare(s);
    } else if (statement instanceof Statement.Raise s) {
      Optional.ofNullable(s.error()).ifPresent(this::expr);
    } else if (statement instanceof Statement.Try s) {
      statements(s.body());
      for (Statement.Handler handler : s.handlers()) {
        expr(handler.type());
        Optional.ofNullable(handler.name()).ifPresent(this::bind);
        statements(handler.body());
      }
      statements(s.otherwise());
      statements(s.last());
    }
  }

  private void target(Expr target, Consumer<String> names) {
    if (target instanceof Expr.Name name) {
      names.accept(name.id());
    } else if (target instanceof Expr.Display several) {
      several.items().forEach(item -> target(item, names));
    } else if (target instanceof Expr.Starred rest) {
      target(rest.value(), names);
    } else {
      expr(target);
    }
  }

  public final void expr(Expr expr) {
    if (!visit(expr)) {
      return;
    }
    if (expr instanceof Expr.Lambda function) {
      function.formals().forEach(f -> Optional.ofNullable(f.fallback()).ifPresent(this::expr));
      inner(function.bindings().locals(), () -> statements(function.body()));
    } else if (expr instanceof Expr.Comprehension loops) {
      loops(loops);
    } else if (expr instanceof Expr.Walrus walrus) {
      expr(walrus.value());
      bind(walrus.name());
    } else {
      all(parts(expr));
    }
  }

  static Set<String> targets(Expr.Comprehension loops) {
    Set<String> targets = new HashSet<>();
    TreeWalk walk = new TreeWalk() {};
    loops.clauses().forEach(clause -> walk.target(clause.target(), targets::add));
    return targets;
  }

  private void loops(Expr.Comprehension loops) {
    List<Expr.Clause> clauses = loops.clauses();
    expr(clauses.get(0).source());
    comprehension(
        targets(loops),
        () -> {
          clauses.forEach(clause -> looped(clause.target(), clause.source(), true));
          clauses.stream().skip(1).forEach(clause -> expr(clause.source()));
          clauses.forEach(clause -> all(clause.tests()));
          expr(loops.item());
        });
  }

  private void all(List<Expr> exprs) {
    exprs.forEach(this::expr);
  }

  private static List<Expr> parts(Expr expr) {
    List<Expr> parts = new ArrayList<>();
    if (expr instanceof Expr.Unary e) {
      parts.add(e.operand());
    } else if (expr instanceof Expr.Binary e) {
      parts.addAll(e.operands());
    } else if (expr instanceof Expr.Logical e) {
      parts.addAll(e.operands());
    } else if (expr instanceof Expr.Comparison e) {
      parts.addAll(e.operands());
    } else if (expr instanceof Expr.Conditional e) {
      parts.addAll(e.values());
      parts.addAll(e.tests());
    } else if (expr instanceof Expr.Attribute e) {
      parts.add(e.target());
    } else if (expr instanceof Expr.Subscript e) {
      parts.addAll(List.of(e.target(), e.index()));
    } else if (expr instanceof Expr.Slice e) {
      parts.addAll(List.of(e.start(), e.stop(), e.step()));
    } else if (expr instanceof Expr.Call e) {
      parts.add(e.function());
      parts.addAll(e.arguments());
      e.keywords().forEach(keyword -> parts.add(keyword.value()));
    } else if (expr instanceof Expr.Starred e) {
      parts.add(e.value());
    } else if (expr instanceof Expr.Display e) {
      parts.addAll(e.items());
    } else if (expr instanceof Expr.Pair e) {
      parts.addAll(List.of(e.key(), e.value()));
    } else if (expr instanceof Expr.Formatted e) {
      parts.addAll(e.parts());
    } else if (expr instanceof Expr.Field e) {
      parts.addAll(List.of(e.value(), e.spec()));
    }
    return parts;
  }
}
