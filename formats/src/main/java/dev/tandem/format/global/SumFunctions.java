package dev.tandem.format.global;

import dev.tandem.expression.Operation;
import dev.tandem.problem.InputException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The functions that compare a sum of terms, each over one or two variables, with a bound. */
final class SumFunctions {
  /** Below this, sums of weights are exact as doubles and within what a term can hold. */
  private static final long HEAVIEST = 1_000_000_000_000_000L;

  private final GlobalTerms terms;
  private final GlobalArguments arguments;
  private double totalWeight;

  SumFunctions(GlobalTerms terms) {
    this.terms = terms;
    this.arguments = terms.arguments;
  }

  /** {@code wsum}: the sum of the values against a number. */
  int sum() throws IOException {
    int sum = terms.sum(Arrays.stream(terms.indices()));
    return GapCost.read(terms).unless(sum, comparator(), terms.readNumber());
  }

  /** {@code wvarsum}: the sum of the values against the last variable. */
  int sumToVariable() throws IOException {
    int last = terms.arity() - 1;
    int sum = terms.sum(IntStream.range(0, last).map(terms::index));
    return GapCost.read(terms).unless(sum, comparator(), terms.index(last));
  }

  /** {@code woverlap}: the places where the scope's two halves agree on a value other than 0. */
  int overlap() throws IOException {
    int half = CountFunctions.half(terms);
    int sum = terms.zero;
    for (int i = 0; i < half; i++) {
      int same = terms.builder.compare(terms.index(i), "==", terms.index(half + i));
      sum = terms.plus(sum, terms.builder.choose(terms.is(i, 0), terms.zero, same));
    }
    return GapCost.read(terms).unless(sum, comparator(), terms.readNumber());
  }

  private String comparator() throws IOException {
    String comparator = arguments.oneOf("==", "!=", "<", "<=", ">", ">=", "=");
    return comparator.equals("=") ? "==" : comparator;
  }

  /** {@code knapsack}: a weight for each variable, which is 0 or 1. */
  int knapsack() throws IOException {
    int capacity = terms.readNumber();
    int sum = terms.zero;
    for (int position = 0; position < terms.arity(); position++) {
      if (terms.size(position) > 2) {
        throw new InputException(
            "knapsack takes variables with the values 0 and 1. For others, write knapsackv");
      }
      sum = plusWeight(sum, terms.index(position));
    }
    return atLeast(sum, capacity);
  }

  /** {@code knapsackc}: a knapsack, and groups of values of which at most one is taken. */
  int knapsackWithConflicts() throws IOException {
    // toulbar2 reads and writes lists, but its manual gives one weight for each variable.
    List<String> line = arguments.restOfLine();
    boolean plain =
        afterGroups(line, 1L + terms.arity()) == line.size()
            && afterGroups(line, afterLists(line, 1, terms.arity())) != line.size();
    int cost = plain ? knapsack() : knapsackOfLists();
    for (long groups = arguments.count("the number of groups"); groups > 0; groups--) {
      int taken = terms.zero;
      for (long left = arguments.count("the size of a group"); left > 0; left--) {
        taken = terms.plus(taken, readChoice());
      }
      cost = terms.plus(cost, atLeast(terms.number(1), taken));
    }
    return cost;
  }

  /** The place after a count, and that many lists of pairs. */
  private static long afterGroups(List<String> line, long start) {
    return afterLists(line, start + 1, countAt(line, start));
  }

  private static long afterLists(List<String> line, long start, long lists) {
    long place = start;
    for (long left = lists; left > 0 && place <= line.size(); left--) {
      place += 1 + 2 * countAt(line, place);
    }
    return place;
  }

  /** Where there is no count, one that runs past the line. */
  private static long countAt(List<String> line, long place) {
    String word = place < line.size() ? line.get((int) place) : "";
    return word.matches("\\d{1,9}") ? Long.parseLong(word) : line.size() + 1;
  }

  /** {@code knapsackp}: for each variable, a list of values with their weights. */
  int knapsackOfLists() throws IOException {
    int capacity = terms.readNumber();
    int sum = terms.zero;
    for (int position = 0; position < terms.arity(); position++) {
      for (long left = arguments.count("the number of values"); left > 0; left--) {
        sum = plusWeight(sum, terms.is(position, terms.readValue(position)));
      }
    }
    return atLeast(sum, capacity);
  }

  /** {@code knapsackv}: one list of variables, values and weights. */
  int knapsackOfTriples() throws IOException {
    int capacity = terms.readNumber();
    int sum = terms.zero;
    for (long left = arguments.count("the number of weights"); left > 0; left--) {
      sum = plusWeight(sum, readChoice());
    }
    return atLeast(sum, capacity);
  }

  /** {@code clique}: only so many variables may take a value from their own lists. */
  int clique() throws IOException {
    int most = terms.readNumber();
    int taken = terms.zero;
    for (int position = 0; position < terms.arity(); position++) {
      int listed = terms.zero;
      for (long left = arguments.count("the number of values"); left > 0; left--) {
        listed = terms.builder.or(listed, terms.is(position, terms.readValue(position)));
      }
      taken = terms.plus(taken, listed);
    }
    return atLeast(most, taken);
  }

  /** {@code wdiverse}: at least so many variables must differ from a given assignment. */
  int diverse() throws IOException {
    int distance = terms.readNumber();
    int differing = terms.zero;
    for (int position = 0; position < terms.arity(); position++) {
      int same = terms.is(position, terms.readValue(position));
      differing = terms.plus(differing, terms.builder.not(same));
    }
    return atLeast(differing, distance);
  }

  private int readChoice() throws IOException {
    int position = terms.readPosition();
    return terms.is(position, terms.readValue(position));
  }

  private int plusWeight(int sum, int taken) throws IOException {
    long weight = arguments.integer("a weight");
    totalWeight += Math.abs((double) weight);
    if (totalWeight > HEAVIEST) {
      throw new InputException("its weights add up to more than 10^15. Use smaller ones");
    }
    return terms.plus(sum, terms.builder.apply(Operation.MULTIPLY, terms.number(weight), taken));
  }

  private int atLeast(int sum, int least) {
    return terms.require(terms.builder.compare(sum, ">=", least));
  }
}
