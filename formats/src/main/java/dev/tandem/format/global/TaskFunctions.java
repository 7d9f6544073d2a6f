package dev.tandem.format.global;

import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Operation;
import dev.tandem.problem.InputException;
import java.io.IOException;

/** The functions of two variables that stand for the start times of tasks. */
final class TaskFunctions {
  private final GlobalTerms terms;
  private final ExpressionBuilder builder;
  private final String keyword;
  private final int[] starts;

  TaskFunctions(GlobalTerms terms, String keyword) {
    if (terms.arity() != 2) {
      throw new InputException(keyword + " takes two variables, not " + terms.arity());
    }
    if (!terms.minimises()) {
      throw new InputException(keyword + " has no meaning when maximising");
    }
    this.terms = terms;
    this.builder = terms.builder;
    this.keyword = keyword;
    this.starts = terms.indices();
  }

  int read() throws IOException {
    return switch (keyword) {
      case "disj" -> builder.choose(apart(), terms.zero, terms.readCost());
      case "sdisj" -> apartOrDropped();
      default -> difference();
    };
  }

  private int add(int a, int b) {
    return builder.apply(Operation.ADD, a, b);
  }

  /** Compares x with y plus a constant; a shortfall costs itself, up to a most. */
  private int difference() throws IOException {
    int excess = terms.minus(starts[0], add(starts[1], terms.readNumber()));
    int gap =
        switch (keyword) {
          case "<=" -> excess;
          case "<" -> add(excess, terms.number(1));
          case ">=" -> terms.minus(terms.zero, excess);
          case ">" -> terms.minus(terms.number(1), excess);
          default -> builder.apply(Operation.ABS, excess);
        };
    return builder.choose(
        builder.compare(gap, "<=", terms.readNumber()),
        builder.apply(Operation.MAX, gap, terms.zero),
        terms.forbidden);
  }

  /** Whether one of two tasks ends before the other starts. */
  private int apart() throws IOException {
    int firstEnds = add(starts[0], terms.readNumber());
    int secondEnds = add(starts[1], terms.readNumber());
    return builder.or(
        builder.compare(starts[0], ">=", secondEnds), builder.compare(starts[1], ">=", firstEnds));
  }

  /** As {@link #apart}, but a task's last value drops it, at a cost. */
  private int apartOrDropped() throws IOException {
    int allowed = apart();
    int[] last = {terms.readNumber(), terms.readNumber()};
    int within = builder.constant(true);
    int cost = terms.zero;
    for (int i = 0; i < 2; i++) {
      int dropped = builder.compare(starts[i], "==", last[i]);
      allowed = builder.or(allowed, dropped);
      within = builder.and(within, builder.compare(starts[i], "<=", last[i]));
      cost = add(cost, builder.choose(dropped, terms.readCost(), terms.zero));
    }
    return builder.choose(builder.and(within, allowed), cost, terms.forbidden);
  }
}
