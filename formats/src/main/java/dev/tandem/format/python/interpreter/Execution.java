package dev.tandem.format.python.interpreter;

import dev.tandem.format.python.syntax.Expr;
import dev.tandem.format.python.syntax.Statement;
import dev.tandem.problem.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Carries out statements. Each gives null to go on, a {@link Jump}, or the value to return. */
final class Execution {
  private enum Jump {
    BREAK,
    CONTINUE
  }

  private final Budget budget;
  private final Evaluation values;
  private @Nullable PythonError handling;

  Execution(Budget budget) {
    this.budget = budget;
    this.values = new Evaluation(budget, this);
  }

  /** What a function's body returns. */
  Object result(List<Statement> body, Environment names) {
    return Objects.requireNonNullElse(run(body, names), Types.NONE);
  }

  private @Nullable Object run(List<Statement> statements, Environment names) {
    for (Statement statement : statements) {
      Object outcome = run(statement, names);
      if (outcome != null) {
        return outcome;
      }
    }
    return null;
  }

  private @Nullable Object run(Statement statement, Environment names) {
    budget.step(1);
    if (statement instanceof Statement.Return s) {
      return values.of(s.value(), names);
    } else if (statement instanceof Statement.Assign s) {
      Object value = values.of(s.value(), names);
      s.targets().forEach(target -> assign(target, value, names));
    } else if (statement instanceof Statement.If s) {
      int arm = values.firstTrue(s.tests(), names);
      return run(arm < s.arms().size() ? s.arms().get(arm) : s.otherwise(), names);
    } else if (statement instanceof Statement.Update s) {
      update(s, names);
    } else if (statement instanceof Statement.For s) {
      PyIterator items = Types.iterator(budget, values.of(s.source(), names));
      return loop(() -> advance(s.target(), items, names), s.body(), s.otherwise(), names);
    } else if (statement instanceof Statement.While s) {
      return loop(() -> Types.truth(values.of(s.test(), names)), s.body(), s.otherwise(), names);
    } else if (statement instanceof Statement.Evaluate s) {
      values.of(s.value(), names);
    } else if (statement instanceof Statement.Break) {
      return Jump.BREAK;
    } else if (statement instanceof Statement.Continue) {
      return Jump.CONTINUE;
    } else if (statement instanceof Statement.Import s) {
      bring(s, names);
    } else if (statement instanceof Statement.Delete s) {
      delete(s.target(), names);
    } else if (statement instanceof Statement.Raise s) {
      throw raised(s, names);
    } else if (statement instanceof Statement.Try s) {
      return attempt(s, names);
    }
    return null;
  }

  private boolean advance(Expr target, PyIterator items, Environment names) {
    boolean more = items.hasNext();
    if (more) {
      assign(target, items.next(), names);
    }
    return more;
  }

  private @Nullable Object loop(
      BooleanSupplier again, List<Statement> body, List<Statement> otherwise, Environment names) {
    while (again.getAsBoolean()) {
      Object outcome = run(body, names);
      if (outcome != null && outcome != Jump.CONTINUE) {
        return outcome == Jump.BREAK ? null : outcome;
      }
    }
    return run(otherwise, names);
  }

  void assign(Expr target, Object value, Environment names) {
    if (target instanceof Expr.Name name) {
      names.set(name.id(), value);
    } else if (target instanceof Expr.Subscript item) {
      Subscripts.set(
          budget, values.of(item.target(), names), values.of(item.index(), names), value);
    } else {
      unpack(((Expr.Display) target).items(), Types.items(budget, value), names);
    }
  }

  private void unpack(List<Expr> targets, List<Object> items, Environment names) {
    budget.step(targets.size());
    boolean starred = targets.stream().anyMatch(Expr.Starred.class::isInstance);
    int extra = items.size() - targets.size();
    if (starred ? extra < -1 : extra != 0) {
      throw PythonError.value("has " + items.size() + " values for " + targets.size() + " names");
    }
    int next = 0;
    for (Expr target : targets) {
      if (target instanceof Expr.Starred rest) {
        assign(
            rest.value(),
            PyList.list(budget, new ArrayList<>(items.subList(next, next + extra + 1))),
            names);
        next += extra + 1;
      } else {
        assign(target, items.get(next++), names);
      }
    }
  }

  private void update(Statement.Update update, Environment names) {
    UnaryOperator<Object> change =
        old -> Operators.update(budget, old, update.symbol(), values.of(update.value(), names));
    if (update.target() instanceof Expr.Subscript item) {
      Object holder = values.of(item.target(), names);
      Object index = values.of(item.index(), names);
      Subscripts.set(budget, holder, index, change.apply(Subscripts.get(budget, holder, index)));
    } else {
      assign(update.target(), change.apply(values.of(update.target(), names)), names);
    }
  }

  private void delete(Expr target, Environment names) {
    if (target instanceof Expr.Name name) {
      names.delete(name.id());
    } else if (target instanceof Expr.Subscript item) {
      Subscripts.delete(budget, values.of(item.target(), names), values.of(item.index(), names));
    } else if (target instanceof Expr.Display several) {
      several.items().forEach(one -> delete(one, names));
    } else {
      throw new InputException("a star stands where Python allows none");
    }
  }

  private void bring(Statement.Import statement, Environment names) {
    Namespace module = Library.module(statement.module());
    String member = statement.member();
    if ("*".equals(member)) {
      budget.step(module.members().size());
      module.members().forEach(names::offer);
    } else {
      names.set(statement.alias(), member == null ? module : module.get(member));
    }
  }

  private PythonError raised(Statement.Raise statement, Environment names) {
    Expr written = statement.error();
    if (written == null) {
      return handling != null ? handling : new PythonError("RuntimeError", "raises nothing");
    }
    Object error = values.of(written, names);
    if (error instanceof Callable type) {
      error = type.call(new Arguments(budget, List.of(), Map.of()));
    }
    return error instanceof PythonError made
        ? made
        : PythonError.type("raises " + Types.describe(error));
  }

  private @Nullable Object attempt(Statement.Try statement, Environment names) {
    Object outcome = null;
    PythonError pending = null;
    try {
      outcome = guarded(statement, names);
    } catch (PythonError error) {
      budget.step(100);
      pending = error;
    }
    Object last = run(statement.last(), names);
    if (last == null && pending != null) {
      throw pending;
    }
    return last == null ? outcome : last;
  }

  private @Nullable Object guarded(Statement.Try statement, Environment names) {
    Object outcome;
    try {
      outcome = run(statement.body(), names);
    } catch (PythonError error) {
      budget.step(100);
      for (Statement.Handler handler : statement.handlers()) {
        if (Library.isInstance(budget, error, values.of(handler.type(), names))) {
          return handle(handler, error, names);
        }
      }
      throw error;
    }
    return outcome == null ? run(statement.otherwise(), names) : outcome;
  }

  private @Nullable Object handle(Statement.Handler handler, PythonError error, Environment names) {
    PythonError before = handling;
    handling = error;
    try {
      Optional.ofNullable(handler.name()).ifPresent(name -> names.set(name, error));
      return run(handler.body(), names);
    } finally {
      handling = before;
    }
  }
}
