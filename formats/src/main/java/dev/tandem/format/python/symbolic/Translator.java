package dev.tandem.format.python.symbolic;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.format.python.interpreter.Interpreter;
import dev.tandem.format.python.syntax.Program;
import dev.tandem.problem.InputException;
import org.apiguardian.api.API;

/** One translation, and what its parts share. */
@API(status = INTERNAL)
public final class Translator {
  final Algebra algebra;
  final ExpressionTranslator expressions;
  final StatementTranslator statements;
  final Lookups lookups;
  private final boolean thorough;

  /**
   * Prepares to translate into {@code terms}.
   *
   * @param thorough whether to take on functions, jumps, changes to items and lookups too, which
   *     are better interpreted wherever a table is small
   */
  public Translator(
      ExpressionBuilder terms, Surroundings around, Interpreter interpreter, boolean thorough) {
    this.algebra = new Algebra(terms);
    this.thorough = thorough;
    this.lookups = new Lookups(this, around, interpreter);
    this.expressions = new ExpressionTranslator(this);
    this.statements = new StatementTranslator(this);
  }

  /** The term for what a function returns. */
  public int translate(Program program) {
    Frame frame = Frame.top(algebra, lookups::global);
    try {
      statements.run(program.body(), frame);
    } catch (StackOverflowError e) {
      throw new InputException("it nests calls too deeply", e);
    }
    return algebra.term(frame.result());
  }

  boolean isThorough() {
    return thorough;
  }

  /** Gives up unless this translation is thorough. */
  void needsThorough() {
    if (!thorough) {
      throw noFormula("more than arithmetic, if and for");
    }
  }

  static InputException noFormula(String what) {
    return new InputException("it uses " + what);
  }
}
