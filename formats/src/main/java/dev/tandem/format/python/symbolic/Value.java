package dev.tandem.format.python.symbolic;

import dev.tandem.format.python.syntax.Expr;
import dev.tandem.format.python.syntax.Program;
import dev.tandem.problem.Limits;
import java.util.List;
import java.util.Map;

/**
 * A Python value whose shape is known when the file is read. Only the numbers and strings inside it
 * depend on the variables, as terms of the expression being built.
 */
sealed interface Value {
  /** A number, a boolean or a string. */
  record Scalar(int term) implements Value {}

  /** A name whose type depends on the path taken; it is an error only if it is used. */
  record Mixed() implements Value {}

  /** A function or a module that Python has built in, such as {@code math.sqrt}. */
  record Named(String name) implements Value {}

  /** A function that was written in Python, in the frame {@code home}. */
  record Defined(Expr.Lambda code, Frame home, Map<String, Value> defaults) implements Value {}

  /** A source file, with the names that it defines. */
  record Source(Program program, Frame names) implements Value {}

  enum Shape {
    LIST,
    TUPLE,
    SET,
    DICT
  }

  /**
   * A member of a collection.
   *
   * @param present a term that is 1 where the member is there and 0 elsewhere
   * @param mapped what a dict holds for the key {@code value}; in other shapes the value again
   */
  record Item(int present, Value value, Value mapped) {
    Item(int present, Value value) {
      this(present, value, value);
    }
  }

  /** A list, tuple, set or dict. */
  record Items(Shape shape, List<Item> items, int depth) implements Value {
    static Items of(Shape shape, List<Item> items) {
      int depth = 0;
      for (Item item : items) {
        depth = Math.max(depth, Math.max(depthOf(item.value()), depthOf(item.mapped())));
      }
      Limits.NESTING.check(depth + 1L);
      return new Items(shape, items, depth + 1);
    }

    private static int depthOf(Value value) {
      return value instanceof Items inner ? inner.depth : 0;
    }
  }
}
