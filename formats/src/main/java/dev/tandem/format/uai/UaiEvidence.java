package dev.tandem.format.uai;

import dev.tandem.format.text.TextFile;
import dev.tandem.format.text.Words;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.SparseTable;
import java.io.IOException;
import java.io.Reader;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;

/** The observed values in a network's .evid file. Each is a hard constraint, and the start. */
final class UaiEvidence {
  private UaiEvidence() {}

  /** Adds the evidence that lies beside a network, if there is any. */
  static void add(TextFile network, List<Domain> domains, ProblemBuilder problem) {
    TextFile file = network.companion(".evid").orElse(null);
    if (file == null) {
      return;
    }
    long[] numbers = file.read(text -> numbers(file, text));
    int observed = file.at(0, "", () -> observe(file, numbers, domains, problem));
    if (observed > 0) {
      network.note(
          0,
          "evidence",
          "the evidence in %s fixes %d of its variables".formatted(file.name(), observed));
    }
  }

  private static long[] numbers(TextFile file, Reader text) throws IOException {
    Words words = new Words(text);
    LongStream.Builder numbers = LongStream.builder();
    try {
      for (long count = 0; words.upcoming() >= 0; count++) {
        Limits.VARIABLES.check(count / 2);
        numbers.add(words.integer("a count, a variable or a value"));
      }
    } catch (InputException e) {
      throw file.locate(words.line(), e);
    }
    return numbers.build().toArray();
  }

  private static int observe(
      TextFile file, long[] numbers, List<Domain> domains, ProblemBuilder problem) {
    if (numbers.length == 0) {
      return 0;
    }
    // The older form starts with its number of samples, which makes the length even.
    int start = numbers.length % 2 == 0 && numbers[0] == 1 ? 2 : 1;
    int pairs = numbers.length - start;
    if (pairs % 2 != 0 || numbers[start - 1] != pairs / 2) {
      throw new InputException(
          "expected one sample: a count, and then that many pairs of a variable and its value");
    }
    Set<Long> seen = new HashSet<>();
    for (int i = start; i < numbers.length; i += 2) {
      long variable = numbers[i];
      long value = numbers[i + 1];
      if (variable < 0 || variable >= domains.size()) {
        throw new InputException("the network has no variable " + variable);
      }
      if (!seen.add(variable)) {
        throw new InputException("variable " + variable + " is observed twice");
      }
      problem.initial(Long.toString(variable), value);
      int[] size = {domains.get((int) variable).size()};
      CostFunction only =
          new SparseTable(size, 0, new int[] {(int) value}, new long[1], CostFunction.FORBIDDEN);
      problem.constraint(
          new Constraint("evidence" + variable, new int[] {(int) variable}, only)
              .at(file.name(), 0));
    }
    return seen.size();
  }
}
