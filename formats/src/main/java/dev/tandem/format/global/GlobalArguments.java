package dev.tandem.format.global;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.cost.TableCost;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.Words;
import dev.tandem.problem.InputException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;

/**
 * The parameters of one function, one after another in the order of .wcsp, where a list starts with
 * its length. {@code what} names a parameter in an error.
 */
@API(status = INTERNAL)
public interface GlobalArguments {
  String word(String what) throws IOException;

  /** Whether a parameter that may be left out is there. */
  boolean hasOptional() throws IOException;

  /** A cost, which is forbidden if it is past the file's bound. */
  TableCost cost() throws IOException;

  /** The index of a variable in the problem. */
  int variable() throws IOException;

  /** The index of a value that is meant for all these variables. Some may not have it. */
  long value(int... variables) throws IOException;

  /** The name of a value of any of these variables. An index is that of the first that has it. */
  default String valueName(int... variables) throws IOException {
    return unnamed(value(variables));
  }

  /** What toulbar2 calls a value that the file does not name. */
  static String unnamed(long index) {
    return "v" + index;
  }

  /** The words that are left on the line, which are still to be read. */
  default List<String> restOfLine() throws IOException {
    return List.of();
  }

  /** Tells the user something about this function. */
  void note(String note);

  default long integer(String what) throws IOException {
    return Words.integer(word(what), what);
  }

  default long count(String what) throws IOException {
    long count = integer(what);
    if (count < 0) {
      throw new InputException(what + " cannot be negative, but is " + count);
    }
    return count;
  }

  /** One of some keywords, in any letter case. */
  default String oneOf(String... allowed) throws IOException {
    String choices = String.join(" or ", allowed);
    String word = word(choices);
    for (String choice : allowed) {
      if (choice.equals(word.toLowerCase(Locale.ROOT))) {
        return choice;
      }
    }
    throw new InputException("expected " + choices + ", but found " + Spelling.quote(word));
  }
}
