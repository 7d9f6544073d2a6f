package dev.tandem.format.global;

import dev.tandem.expression.Operation;
import dev.tandem.problem.InputException;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.IntStream;

/** The functions of how often values are taken: all-different, among, cardinality and same. */
final class CountFunctions {
  private final GlobalTerms terms;
  private final GlobalArguments arguments;
  private final Set<Long> bounded = new HashSet<>();

  CountFunctions(GlobalTerms terms) {
    this.terms = terms;
    this.arguments = terms.arguments;
  }

  /** The length of each of the two lists that a scope is made of. */
  static int half(GlobalTerms terms) {
    if (terms.arity() % 2 != 0) {
      throw new InputException(
          "it takes two lists of one length, but has " + terms.arity() + " variables");
    }
    return terms.arity() / 2;
  }

  /**
   * {@code salldiff}: the variables that must change, or the pairs that are equal.
   *
   * @param forbids whether the measure {@code hard} forbids a clash whatever cost follows it
   */
  int allDifferent(boolean forbids) throws IOException {
    String measure = arguments.oneOf("var", "dec", "decbi", "hard");
    int each = terms.readCost();
    int clashes =
        measure.startsWith("dec") && each != terms.forbidden
            ? terms.builder.apply(Operation.EQUAL_PAIRS, terms.indices())
            : repeats();
    if (measure.equals("hard") && !forbids && each != terms.forbidden) {
      arguments.note("hard with a cost below the bound is read as var, as toulbar2 reads it");
    }
    return terms.times(clashes, measure.equals("hard") && forbids ? terms.forbidden : each);
  }

  private int repeats() {
    return terms.minus(
        terms.number(terms.arity()), terms.builder.apply(Operation.DISTINCT, terms.indices()));
  }

  /** {@code walldiff}: each value that is taken more than once has a cost of its own. */
  int allDifferentByValue() throws IOException {
    GapCost gap = GapCost.read(terms);
    if (gap.growth().equals("lin") || gap.each() == terms.forbidden) {
      return terms.times(repeats(), gap.each());
    }
    int[] all = terms.all();
    return terms.sum(
        IntStream.range(0, terms.largestSize())
            .map(value -> gap.unless(terms.count(all, value), "<=", terms.number(1))));
  }

  /** {@code alldiff}: hard, but for some values that may repeat. */
  int allDifferentExcept() throws IOException {
    int repeats = repeats();
    for (long value : readValues()) {
      repeats =
          terms.minus(repeats, terms.excess(terms.count(terms.all(), value), terms.number(1)));
    }
    refuseMovedCosts();
    return terms.times(repeats, terms.forbidden);
  }

  private void refuseMovedCosts() throws IOException {
    if (arguments.hasOptional() && arguments.count("the number of delta costs") > 0) {
      throw new InputException(
          "delta costs are not supported. Save the problem before toulbar2 has propagated it");
    }
  }

  private Set<Long> readValues() throws IOException {
    Set<Long> values = new LinkedHashSet<>();
    for (long left = arguments.count("the number of values"); left > 0; left--) {
      values.add(terms.readValue());
    }
    return values;
  }

  private int readAmong(int[] positions) throws IOException {
    return terms.sum(readValues().stream().mapToInt(value -> terms.count(positions, value)));
  }

  /** {@code samong}: the range comes before the values. */
  int softAmong() throws IOException {
    arguments.oneOf("var");
    GapCost gap = GapCost.linear(terms, terms.readCost());
    CountRange range = CountRange.read(arguments);
    return gap.unlessWithin(readAmong(terms.all()), range);
  }

  /** {@code wamong}: the values come before the range. */
  int among() throws IOException {
    return GapCost.read(terms).unlessWithin(readAmong(terms.all()), CountRange.read(arguments));
  }

  /** {@code wvaramong}: the last variable is the count. */
  int amongToVariable() throws IOException {
    GapCost gap = GapCost.read(terms);
    if (!gap.growth().equals("hard")) {
      arguments.note("wvaramong charges its cost once under any measure, as in toulbar2");
    }
    int last = terms.arity() - 1;
    return new GapCost(terms, "hard", gap.each())
        .unless(readAmong(GlobalTerms.between(0, last)), "==", terms.index(last));
  }

  private long readBoundedValue() throws IOException {
    long value = terms.readValue();
    if (!bounded.add(value)) {
      throw new InputException("a value has bounds twice. Keep one pair");
    }
    return value;
  }

  /** Reads a range for each of some values, which holds in each of some groups of positions. */
  private int readCardinalities(GapCost gap, int[]... groups) throws IOException {
    int cost = terms.zero;
    for (long left = arguments.count("the number of values"); left > 0; left--) {
      long value = readBoundedValue();
      CountRange range = CountRange.read(arguments);
      for (int[] group : groups) {
        cost = terms.plusPart(cost, gap.unlessWithin(terms.count(group, value), range));
      }
    }
    return cost;
  }

  /** {@code wgcc}. */
  int cardinality() throws IOException {
    return readCardinalities(GapCost.read(terms), terms.all());
  }

  /** {@code gcc}. */
  int hardCardinality() throws IOException {
    int cost = readCardinalities(GapCost.forbidding(terms), terms.all());
    refuseMovedCosts();
    return cost;
  }

  /** {@code sgcckp}, which forbids whatever cost it states. */
  int knapsackCardinality() throws IOException {
    arguments.oneOf("hard", "var");
    if (terms.readCost() != terms.forbidden) {
      throw new InputException("sgcckp is hard, so its cost must reach the bound. Or write sgcc");
    }
    return readCardinalities(GapCost.forbidding(terms), terms.all());
  }

  /** {@code sgccdp}: toulbar2 adds shortages to excesses here, though the measure is var. */
  int summedCardinality() throws IOException {
    arguments.oneOf("var");
    return readCardinalities(GapCost.linear(terms, terms.readCost()), terms.all());
  }

  /** {@code sgcc}. */
  int softCardinality() throws IOException {
    String measure = arguments.oneOf("var", "dec", "wdec");
    int each = terms.readCost();
    if (measure.equals("dec") || (measure.equals("var") && each == terms.forbidden)) {
      return readCardinalities(GapCost.linear(terms, each), terms.all());
    }
    int shortage = terms.zero;
    int excess = terms.zero;
    for (long left = arguments.count("the number of values"); left > 0; left--) {
      int count = terms.count(terms.all(), readBoundedValue());
      CountRange range = CountRange.read(arguments);
      int under = terms.excess(terms.number(range.least()), count);
      int over = terms.excess(count, terms.number(Math.min(range.most(), terms.arity())));
      if (measure.equals("wdec")) {
        under = terms.times(under, terms.readCost());
        over = terms.times(over, terms.readCost());
      }
      shortage = terms.plus(shortage, under);
      excess = terms.plus(excess, over);
    }
    // One change of a variable mends a shortage and an excess at once.
    return measure.equals("var")
        ? terms.times(terms.builder.apply(Operation.MAX, shortage, excess), each)
        : terms.plus(shortage, excess);
  }

  /** {@code ssame}: the variables that must change for one list to be the other reordered. */
  int softSame() throws IOException {
    int each = terms.readCost();
    long length = arguments.count("the length of the first list");
    if (length != arguments.count("the length of the second list") || length > terms.arity()) {
      throw new InputException("its two lists must be of one length, and within its scope");
    }
    int[][] lists = new int[2][(int) length];
    for (int[] list : lists) {
      for (int i = 0; i < length; i++) {
        list[i] = terms.readPosition();
      }
    }
    IntStream surpluses =
        IntStream.range(0, terms.largestSize())
            .map(value -> terms.excess(terms.count(lists[0], value), terms.count(lists[1], value)));
    return terms.times(terms.sum(surpluses), each);
  }

  /** {@code wsame}, and {@code wsamegcc}, whose ranges hold in each half of the scope. */
  int same(boolean withCardinalities) throws IOException {
    GapCost gap = GapCost.read(terms);
    int[] first = GlobalTerms.between(0, half(terms));
    int[] second = GlobalTerms.between(first.length, terms.arity());
    int cost =
        terms.sum(
            IntStream.range(0, terms.largestSize())
                .map(v -> gap.unless(terms.count(first, v), "==", terms.count(second, v))));
    return withCardinalities ? terms.plus(cost, readCardinalities(gap, first, second)) : cost;
  }
}
