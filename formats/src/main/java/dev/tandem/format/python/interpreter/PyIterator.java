package dev.tandem.format.python.interpreter;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Values that are computed as they are asked for, and only once. */
final class PyIterator implements Iterator<Object> {
  /** Gives the next value, or null after the last. */
  interface Producer {
    @Nullable Object next();
  }

  private final Budget budget;
  private final Producer producer;
  private final boolean ofSource;
  private @Nullable Object ready;
  private boolean ended;

  PyIterator(Budget budget, Producer producer) {
    budget.allocate(64);
    this.budget = budget;
    this.producer = producer;
    this.ofSource = budget.loading;
  }

  /** Follows a list even while it grows. */
  static PyIterator over(Budget budget, List<Object> items) {
    int[] next = {0};
    return new PyIterator(budget, () -> next[0] < items.size() ? items.get(next[0]++) : null);
  }

  @Override
  public boolean hasNext() {
    if (ready == null && !ended) {
      budget.step(1);
      budget.changed(ofSource);
      ready = producer.next();
      ended = ready == null;
    }
    return !ended;
  }

  @Override
  public Object next() {
    Object value = hasNext() ? ready : null;
    if (value == null) {
      throw new PythonError("StopIteration", "asks for an item after the last");
    }
    ready = null;
    return value;
  }
}
