package dev.tandem.format.global;

import dev.tandem.problem.InputException;
import java.io.IOException;

/** How many variables should take some value, both ends included. */
record CountRange(long least, long most) {
  static CountRange read(GlobalArguments arguments) throws IOException {
    long least = arguments.count("a lower bound");
    long most = arguments.count("an upper bound");
    if (least > most) {
      throw new InputException(
          "the lower bound %d is above the upper bound %d".formatted(least, most));
    }
    return new CountRange(least, most);
  }
}
