package dev.tandem.format.python.interpreter;

import dev.tandem.problem.Limits;
import java.util.List;

/** A list or a tuple. */
final class PyList {
  /** An item's reference, and the number that it may well point to. */
  static final int ITEM_BYTES = 28;

  final boolean tuple;
  final List<Object> items;
  private final Budget budget;
  private final boolean ofSource;

  private PyList(Budget budget, boolean tuple, List<Object> items) {
    Limits.PYTHON_ITEMS.check(items.size());
    budget.allocate(72 + 4L * items.size());
    this.budget = budget;
    this.tuple = tuple;
    this.items = items;
    this.ofSource = budget.loading;
  }

  /** Takes over the items. */
  static PyList list(Budget budget, List<Object> items) {
    return new PyList(budget, false, items);
  }

  static PyList tuple(Budget budget, List<Object> items) {
    return new PyList(budget, true, items);
  }

  static PyList pair(Budget budget, Object first, Object second) {
    return tuple(budget, List.of(first, second));
  }

  /** Another of the same type. */
  PyList with(List<Object> others) {
    return new PyList(budget, tuple, others);
  }

  /** The items, for a change that adds at most so many. */
  List<Object> change(long added) {
    if (tuple) {
      throw PythonError.type("changes a tuple");
    }
    Limits.PYTHON_ITEMS.check(items.size() + added);
    budget.allocate(added * ITEM_BYTES);
    budget.changed(ofSource);
    return items;
  }

  /** As {@link #change}, for one that moves the other items. */
  List<Object> shift(long added) {
    budget.step(items.size() / 32);
    return change(added);
  }
}
