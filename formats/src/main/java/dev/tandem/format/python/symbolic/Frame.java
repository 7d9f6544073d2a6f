package dev.tandem.format.python.symbolic;

import dev.tandem.expression.EvaluationError;
import dev.tandem.format.python.symbolic.Value.Scalar;
import dev.tandem.format.text.Spelling;
import dev.tandem.problem.Limits;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The state of a function body for all values of the variables at once. Both arms of an {@code if}
 * run, and each name then holds a choice between what they left in it.
 */
final class Frame {
  private final Algebra algebra;
  private final Function<String, @Nullable Value> outer;
  private final @Nullable Frame caller;

  /** The same object in all copies of the frame of one call. */
  private final Object call;

  private final Map<String, Value> locals = new LinkedHashMap<>();

  /** The names whose collections may also be reached in another way, and so cannot be changed. */
  private final Set<String> shared = new HashSet<>();

  /** A term that is true where the body has already returned. */
  private int returned;

  private Value result;

  /** Whether any path so far has a return, so that the result has a shape. */
  private boolean everReturns;

  /** How often each name's collection has been changed, on any path of this call. */
  private Map<String, Integer> changes = new HashMap<>();

  /** A term that is true where the rest of this turn of a loop is skipped. */
  int skipping;

  /** A term that is true where the loop has been left. */
  int broken;

  private Frame(
      Algebra algebra,
      Function<String, @Nullable Value> outer,
      @Nullable Frame caller,
      Object call) {
    this.algebra = algebra;
    this.outer = outer;
    this.caller = caller;
    this.call = call;
    this.returned = algebra.no;
    this.skipping = algebra.no;
    this.broken = algebra.no;
    this.result = new Scalar(algebra.no);
  }

  static Frame top(Algebra algebra, Function<String, @Nullable Value> globals) {
    return new Frame(algebra, globals, null, new Object());
  }

  /** The frame for a call from here of code that was written in {@code home}. */
  Frame enter(Frame home) {
    int depth = 0;
    Frame current = null;
    for (Frame at = this; at != null; at = at.caller) {
      Limits.NESTING.check(++depth);
      current = current == null && at.call.equals(home.call) ? at : current;
    }
    if (current == null && home.caller != null) {
      throw Translator.noFormula("a function that outlives the call that made it");
    }
    return new Frame(algebra, (current == null ? home : current)::find, this, new Object());
  }

  boolean isTop() {
    return caller == null;
  }

  Frame copy() {
    algebra.terms.charge(locals.size() + 1L);
    Frame copy = new Frame(algebra, outer, caller, call);
    copy.locals.putAll(locals);
    copy.shared.addAll(shared);
    copy.returned = returned;
    copy.result = result;
    copy.everReturns = everReturns;
    copy.changes = changes;
    return copy;
  }

  @Nullable Value find(String name) {
    Value local = locals.get(name);
    return local != null ? local : outer.apply(name);
  }

  /** As {@link #find}, but never a variable of the problem. */
  @Nullable Value defined(String name) {
    for (Frame at = this; at != null; at = at.caller) {
      if (at.locals.containsKey(name)) {
        return find(name);
      }
    }
    return caller == null ? null : outer.apply(name) instanceof Scalar ? null : outer.apply(name);
  }

  /** Binds a name; {@code fresh} says that nothing else holds the value. */
  void assign(String name, Value value, boolean fresh) {
    algebra.terms.charge(1);
    locals.put(name, value);
    if (fresh) {
      shared.remove(name);
    } else {
      shared.add(name);
    }
  }

  /** Records that a name's value is being kept somewhere else too. */
  void share(String name) {
    for (Frame at = this; at != null; at = at.caller) {
      at.shared.add(name);
    }
  }

  /** Changes a collection where it is, which is right only if no other name would see it. */
  void change(String name, Value changed) {
    if (!locals.containsKey(name) || shared.contains(name)) {
      throw Translator.noFormula(
          "a change to " + Spelling.brief(name) + ", which is also kept elsewhere");
    }
    changes.merge(name, 1, Integer::sum);
    assign(name, changed, true);
  }

  /** A count that grows whenever the collection of one of the names is changed. */
  int changes(Set<String> names) {
    return names.stream().mapToInt(name -> changes.getOrDefault(name, 0)).sum();
  }

  void giveBack(Value value) {
    result = algebra.choose(returned, everReturns ? result : value, value);
    everReturns = true;
    returned = algebra.yes;
  }

  boolean hasReturned() {
    return returned == algebra.yes;
  }

  Value result() {
    return algebra.choose(returned, result, algebra.constant(EvaluationError.NO_RESULT));
  }

  /** Takes on the state of {@code then} wherever the condition holds. */
  void join(int condition, Frame then) {
    Set<String> names = new LinkedHashSet<>(locals.keySet());
    names.addAll(then.locals.keySet());
    // What an arm leaves behind after it has returned is never read.
    if (hasReturned()) {
      locals.putAll(then.locals);
    } else if (!then.hasReturned()) {
      for (String name : names) {
        locals.put(name, algebra.either(condition, then.orFault(name), orFault(name)));
      }
    }
    shared.addAll(then.shared);
    if (then.everReturns) {
      result = everReturns ? algebra.choose(condition, then.result, result) : then.result;
    }
    if (!hasReturned() || !then.hasReturned()) {
      returned = algebra.terms.choose(condition, then.returned, returned);
    }
    skipping =
        skipping == then.skipping
            ? skipping
            : algebra.terms.choose(condition, then.skipping, skipping);
    broken = broken == then.broken ? broken : algebra.terms.choose(condition, then.broken, broken);
    everReturns |= then.everReturns;
  }

  private Value orFault(String name) {
    Value value = find(name);
    return value == null ? algebra.constant(EvaluationError.UNASSIGNED) : value;
  }
}
