package dev.tandem.format.wcsp;

import dev.tandem.format.cost.CostBound;
import dev.tandem.format.cost.TableCost;
import dev.tandem.format.global.GlobalArguments;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.TextFile;
import dev.tandem.format.text.Words;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.Objective;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The words of a .wcsp file as numbers, variables and costs. */
final class WcspWords implements GlobalArguments {
  private static final BigDecimal LARGEST_BOUND = BigDecimal.valueOf(Long.MAX_VALUE);

  private final TextFile file;
  private final Words words;
  private CostBound bound = new CostBound(Objective.MIN, LARGEST_BOUND);
  private final Deque<String> ahead = new ArrayDeque<>();
  private long variables;
  private boolean hasDecimals;

  WcspWords(TextFile file, Words words) {
    this.file = file;
    this.words = words;
  }

  /** Skips comments, and says whether a word is left. */
  boolean hasNext() throws IOException {
    if (!ahead.isEmpty()) {
      return true;
    }
    while (words.upcoming() == '#') {
      words.skipLine();
    }
    return words.upcoming() >= 0;
  }

  int line() {
    return words.line();
  }

  /** The problem's name, which may hold anything but white space. */
  String name() throws IOException {
    hasNext();
    return words.next("the problem's name");
  }

  /** Reads the number of variables, which later indices are checked against. */
  long readVariableCount() throws IOException {
    variables = count("the number of variables");
    return variables;
  }

  /** Reads the upper bound, which later costs are checked against. */
  CostBound readBound() throws IOException {
    String text = word("the upper bound");
    if (!TableCost.isNumber(text)) {
      throw new InputException(
          "expected the upper bound, a number, but found " + Spelling.quote(text));
    }
    BigDecimal limit = new BigDecimal(text).min(LARGEST_BOUND).stripTrailingZeros();
    if (limit.signum() < 0) {
      throw new InputException(
          "the upper bound cannot be negative, but is " + Spelling.brief(text));
    }
    bound = new CostBound(Objective.MIN, limit.setScale(Math.max(0, limit.scale())));
    return bound;
  }

  private CharSequence piece(String what) throws IOException {
    return ahead.isEmpty() ? unread(what) : ahead.remove();
  }

  private CharSequence unread(String what) throws IOException {
    hasNext();
    CharSequence piece = words.untilMinus(what);
    if (words.touchesNext()) {
      note("a minus sign directly after a number starts the next number, as in toulbar2");
    }
    return piece;
  }

  @Override
  public String word(String what) throws IOException {
    return piece(what).toString();
  }

  @Override
  public long integer(String what) throws IOException {
    return Words.integer(piece(what), what);
  }

  @Override
  public boolean hasOptional() throws IOException {
    return !ahead.isEmpty() || moreOnLine();
  }

  private boolean moreOnLine() throws IOException {
    return words.moreOnLine() && words.upcoming() != '#';
  }

  @Override
  public List<String> restOfLine() throws IOException {
    while (moreOnLine() && ahead.size() < Limits.PARAMETERS.most()) {
      ahead.add(unread("a parameter").toString());
    }
    return List.copyOf(ahead);
  }

  @Override
  public TableCost cost() throws IOException {
    return cost(word("a cost"));
  }

  TableCost cost(String text) {
    if (text.equalsIgnoreCase("UB")) {
      return TableCost.FORBIDDEN;
    }
    if (text.startsWith("-") && TableCost.isNumber(text) && new BigDecimal(text).signum() < 0) {
      throw new InputException(
          "a cost in .wcsp cannot be negative, but one is " + Spelling.brief(text));
    }
    TableCost cost = bound.parse(text, file, line());
    if (cost.scale() > 0 && !hasDecimals) {
      hasDecimals = true;
      note("decimal costs are read exactly, though toulbar2 may cut them to whole numbers");
    }
    return cost;
  }

  @Override
  public int variable() throws IOException {
    long variable = integer("a variable's index");
    if (variable < 0 || variable >= variables) {
      throw new InputException(
          "there is no variable %d: they run from 0 to %d".formatted(variable, variables - 1));
    }
    return (int) variable;
  }

  @Override
  public long value(int... meant) throws IOException {
    return count("a value");
  }

  @Override
  public void note(String note) {
    file.note(line(), note, note);
  }
}
