package dev.tandem.format.python.syntax;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.Domain;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * An expression of Python. Chains such as a long sum are lists, so a tree is only as deep as its
 * text is nested.
 */
@API(status = INTERNAL)
public sealed interface Expr {
  /** A Long, BigInteger, Double, Boolean, String or {@link Domain#NULL}. */
  record Literal(Object value) implements Expr {}

  record Name(String id) implements Expr {}

  /** {@code -}, {@code +}, {@code ~} or {@code not}. */
  record Unary(String symbol, Expr operand) implements Expr {}

  /** Operators of one precedence, applied from the left; one fewer than the operands. */
  record Binary(List<Expr> operands, List<String> symbols) implements Expr {}

  /** A chain of {@code or}, or one of {@code and}. */
  record Logical(boolean or, List<Expr> operands) implements Expr {}

  record Comparison(List<Expr> operands, List<String> symbols, int line) implements Expr {}

  /** The value at the first test that holds, or else the last value. */
  record Conditional(List<Expr> values, List<Expr> tests) implements Expr {}

  record Attribute(Expr target, String name) implements Expr {}

  record Subscript(Expr target, Expr index) implements Expr {}

  /** A bound that is left out is the literal None. */
  record Slice(Expr start, Expr stop, Expr step) implements Expr {}

  record Call(Expr function, List<Expr> arguments, List<Keyword> keywords) implements Expr {}

  /** {@code name=value} in a call; the name is empty for {@code **value}. */
  record Keyword(String name, Expr value) {}

  /** {@code *value}, or {@code **value} in a dict. */
  record Starred(Expr value) implements Expr {}

  enum Brackets {
    LIST,
    TUPLE,
    SET,
    DICT,
    GENERATOR
  }

  /** A collection that is written out. A dict's items are {@link Pair}s or {@link Starred}. */
  record Display(Brackets brackets, List<Expr> items) implements Expr {}

  record Pair(Expr key, Expr value) implements Expr {}

  record Comprehension(Brackets brackets, Expr item, List<Clause> clauses) implements Expr {}

  /** {@code for target in source}, with the {@code if}s that follow it. */
  record Clause(Expr target, Expr source, List<Expr> tests) {}

  /** {@code name := value}. */
  record Walrus(String name, Expr value) implements Expr {}

  /** An f-string, whose parts are literals and {@link Field}s. */
  record Formatted(List<Expr> parts) implements Expr {}

  /** {@code {value!conversion:spec}} in an f-string. */
  record Field(Expr value, String conversion, Expr spec) implements Expr {}

  /** A {@code lambda}, or what a {@code def} binds its name to. */
  record Lambda(String name, List<Formal> formals, List<Statement> body, Bindings bindings)
      implements Expr {}

  /** A function's parameter, with its default if it has one. */
  record Formal(String name, Passing passing, @Nullable Expr fallback) {}

  enum Passing {
    PLAIN,
    KEYWORD_ONLY,
    /** {@code *args}. */
    REST,
    /** {@code **kwargs}. */
    KEYWORDS
  }
}
