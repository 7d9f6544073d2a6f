package dev.tandem.format.python.interpreter;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.python.syntax.Program;
import dev.tandem.format.python.syntax.Statement;
import dev.tandem.problem.InputException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apiguardian.api.API;

/** Interprets the Python of one problem, within one allowance. Not for use by several threads. */
@API(status = INTERNAL)
public final class Interpreter {
  private final Budget budget = new Budget();
  private final Execution execution = new Execution(budget);
  private final IdentityHashMap<Program, Namespace> loaded = new IdentityHashMap<>();

  /** Whether Python knows a name that no program defines. */
  public static boolean isBuiltIn(String name) {
    return Library.builtIn(name) != null;
  }

  public static boolean isModule(String name) {
    return Library.isModule(name);
  }

  /** The names that an import brings, having checked that its module and member are known. */
  public static Set<String> names(Statement.Import statement) {
    Namespace module = Library.module(statement.module());
    String member = statement.member();
    if ("*".equals(member)) {
      return module.members().keySet();
    }
    Optional.ofNullable(member).ifPresent(module::get);
    return Set.of(statement.alias());
  }

  /** The steps that have been taken so far. */
  public long spent() {
    return budget.spent();
  }

  /**
   * What a function returns, as a Long, BigInteger or Double.
   *
   * @param values values of domains by name, and under {@code source} perhaps a {@link Program}
   */
  public Number cost(List<Statement> body, Map<String, Object> values) {
    Object result = result(body, values);
    if (result instanceof Boolean flag) {
      return flag ? 1L : 0L;
    }
    if (result instanceof Double number && number.isNaN()) {
      throw new InputException("it has no real value (as with infinity times zero)");
    }
    if (result instanceof Number number) {
      return number;
    }
    throw new InputException(
        Types.isNone(result)
            ? "it returns no value"
            : "it gives "
                + (result instanceof String ? "text" : Types.describe(result))
                + " where a cost should be");
  }

  /** As {@link #cost}, for a result of any type; empty if Python would raise an exception. */
  public Optional<Object> resultUnlessRaised(List<Statement> body, Map<String, Object> values) {
    try {
      return Optional.of(result(body, values));
    } catch (InputException e) {
      if (e.getCause() instanceof PythonError) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private Object result(List<Statement> body, Map<String, Object> values) {
    try {
      budget.setOrdered = false;
      Map<String, Object> names = new HashMap<>();
      values.forEach(
          (name, value) -> names.put(name, value instanceof Program source ? load(source) : value));
      budget.restart();
      budget.step(names.size());
      names.replaceAll((name, value) -> Types.of(budget, value));
      return execution.result(body, Environment.top(budget, names, true));
    } catch (PythonError e) {
      throw new InputException("it " + e.getMessage(), e);
    } catch (StackOverflowError e) {
      throw new InputException("it nests calls, iterators or values too deeply", e);
    }
  }

  /** Whether the last result came from taking a set's members in some order. */
  public boolean orderedASet() {
    return budget.setOrdered;
  }

  /** The cost, if there is one, with every set's members in the opposite order. */
  public Optional<Number> costWithSetsReversed(List<Statement> body, Map<String, Object> values) {
    budget.setsReversed = true;
    try {
      return resultUnlessRaised(body, values)
          .filter(Numbers::isNumber)
          .map(result -> result instanceof Number number ? number : Numbers.toLong(result));
    } finally {
      budget.setsReversed = false;
    }
  }

  /** A file is defined afresh once a function has changed its values, so no tuple sees another. */
  private Namespace load(Program source) {
    if (budget.sourceChanged) {
      budget.sourceChanged = false;
      loaded.clear();
    }
    return loaded.computeIfAbsent(source, this::define);
  }

  private Namespace define(Program source) {
    Namespace module = new Namespace("source");
    module.members().put("__name__", "source");
    budget.restart();
    budget.loading = true;
    try {
      execution.result(source.body(), Environment.top(budget, module.members(), false));
    } finally {
      budget.loading = false;
    }
    return module;
  }
}
