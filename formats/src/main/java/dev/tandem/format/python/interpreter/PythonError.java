package dev.tandem.format.python.interpreter;

import dev.tandem.problem.InputException;
import java.util.Map;

/**
 * An exception of Python, which {@code except} can catch. Whatever Tandem itself refuses is an
 * {@link InputException}, which nothing can.
 */
final class PythonError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Each type of exception, and the one that it extends. */
  static final Map<String, String> PARENTS =
      Map.ofEntries(
          Map.entry("BaseException", ""),
          Map.entry("Exception", "BaseException"),
          Map.entry("ArithmeticError", "Exception"),
          Map.entry("AssertionError", "Exception"),
          Map.entry("AttributeError", "Exception"),
          Map.entry("LookupError", "Exception"),
          Map.entry("NameError", "Exception"),
          Map.entry("RuntimeError", "Exception"),
          Map.entry("StopIteration", "Exception"),
          Map.entry("TypeError", "Exception"),
          Map.entry("ValueError", "Exception"),
          Map.entry("IndexError", "LookupError"),
          Map.entry("KeyError", "LookupError"),
          Map.entry("NotImplementedError", "RuntimeError"),
          Map.entry("OverflowError", "ArithmeticError"),
          Map.entry("UnboundLocalError", "NameError"),
          Map.entry("ZeroDivisionError", "ArithmeticError"));

  final String type;

  /** The phrase goes on from "it". */
  PythonError(String type, String phrase) {
    super(phrase, null, false, false);
    this.type = type;
  }

  static PythonError type(String phrase) {
    return new PythonError("TypeError", phrase);
  }

  static PythonError value(String phrase) {
    return new PythonError("ValueError", phrase);
  }

  static PythonError noItem(String type) {
    return new PythonError(type, "looks up an item that is not there");
  }

  static PythonError overflow() {
    return new PythonError("OverflowError", "reaches a number too large for a float");
  }

  static PythonError noRealValue() {
    return value("has no real value (as with the root of a negative number)");
  }

  static InputException unsupported(String what) {
    return new InputException("it uses " + what + ", which is not supported");
  }

  boolean isA(String wanted) {
    String own = type;
    while (!own.isEmpty() && !own.equals(wanted)) {
      own = PARENTS.getOrDefault(own, "");
    }
    return !own.isEmpty();
  }
}
