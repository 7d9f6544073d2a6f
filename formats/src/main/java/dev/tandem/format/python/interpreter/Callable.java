package dev.tandem.format.python.interpreter;

import java.util.function.Function;

/** A value that can be called. */
interface Callable {
  Object call(Arguments arguments);

  static Callable of(Object value) {
    if (value instanceof Callable function) {
      return function;
    }
    throw PythonError.type("calls " + Types.describe(value) + ", which is not a function");
  }

  /** A function, method or type that is written in Java. Each type has one instance. */
  record Native(String name, Function<Arguments, Object> body) implements Callable {
    @Override
    public Object call(Arguments arguments) {
      arguments.budget.step(2);
      Object result = body.apply(arguments);
      arguments.checkAllTaken(name);
      return result;
    }
  }
}
