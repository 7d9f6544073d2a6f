package dev.tandem.format.global;

import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Operation;
import java.io.IOException;

/**
 * What it costs when a number misses its target.
 *
 * @param growth {@code hard} for the cost once, {@code lin} for the cost times the gap, and {@code
 *     quad} for the cost times the gap's square
 * @param each the term of the cost
 */
record GapCost(GlobalTerms terms, String growth, int each) {
  static GapCost read(GlobalTerms terms) throws IOException {
    return new GapCost(terms, terms.arguments.oneOf("hard", "lin", "quad"), terms.readCost());
  }

  static GapCost linear(GlobalTerms terms, int each) {
    return new GapCost(terms, "lin", each);
  }

  static GapCost forbidding(GlobalTerms terms) {
    return new GapCost(terms, "hard", terms.forbidden);
  }

  /** The cost of {@code left comparator right}. A hard one stays that comparison. */
  int unless(int left, String comparator, int right) {
    ExpressionBuilder builder = terms.builder;
    int holds = builder.compare(left, comparator, right);
    if (isFlat() || comparator.equals("!=")) {
      return builder.choose(holds, terms.zero, each);
    }
    int distance = builder.apply(Operation.ABS, terms.minus(left, right));
    boolean strict = comparator.equals("<") || comparator.equals(">");
    int gap = strict ? terms.plus(distance, terms.number(1)) : distance;
    int grown = growth.equals("quad") ? builder.apply(Operation.MULTIPLY, gap, gap) : gap;
    return builder.choose(holds, terms.zero, terms.times(grown, each));
  }

  /** The cost of a count that should be within a range. At most one of its ends is missed. */
  int unlessWithin(int count, CountRange range) {
    int below = range.least() > 0 ? unless(count, ">=", terms.number(range.least())) : terms.zero;
    int above =
        range.most() < terms.arity() ? unless(count, "<=", terms.number(range.most())) : terms.zero;
    return terms.plus(below, above);
  }

  private boolean isFlat() {
    return growth.equals("hard") || each == terms.forbidden;
  }
}
