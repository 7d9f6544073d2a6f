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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The observed values in a network's .evid file. Each is a hard constraint, and the start. */
final class UaiEvidence {
  private static final String PACKED = "(\\.(gz|xz|bz2|lzma))?";

  private UaiEvidence() {}

  /** Adds the evidence that lies beside a network, if there is any. */
  static void add(TextFile network, List<Domain> domains, ProblemBuilder problem) {
    TextFile file = network.path().flatMap(path -> beside(network, path)).orElse(null);
    if (file == null) {
      return;
    }
    long[] numbers = file.read(text -> numbers(file, text));
    int observed = file.at(0, "", () -> observe(file, numbers, domains, problem));
    if (numbers.length == 0) {
      network.note(0, "evidence", file.name() + " is empty, so there is no evidence");
    } else if (observed > 0) {
      network.note(
          0,
          "evidence",
          "the evidence in %s fixes %d of its variables".formatted(file.name(), observed));
    }
  }

  /**
   * For x.uai it is x.uai.evid, or else x.evid, packed or not and in any letter case. Any other
   * file that looks like evidence for x gets a note.
   */
  private static Optional<TextFile> beside(TextFile network, Path path) {
    String own = path.getFileName().toString();
    String unpacked = own.replaceFirst("(?i)" + PACKED + "$", "");
    String stem = unpacked.replaceFirst("(?i)(\\.(uai|lg))?(\\.txt)?$", "");
    Pattern near =
        Pattern.compile(
            "(?is)" + Pattern.quote(stem) + "(?!\\..+\\.(uai|lg)\\.evid)(\\..*)?[._-]evid.*");
    List<String> found =
        Stream.concat(Stream.of(own + ".evid", unpacked + ".evid"), namesBeside(path))
            .filter(name -> near.matcher(name).matches() && !name.equals(own))
            .filter(name -> Files.isRegularFile(path.resolveSibling(name)))
            .distinct()
            .toList();
    Optional<String> chosen =
        Stream.of(own, unpacked, stem + ".uai", stem)
            .map(start -> Pattern.quote(start) + "(?i)\\.evid(ence)?(\\.txt)?" + PACKED)
            .flatMap(exact -> Stream.of(exact, "(?i)" + exact))
            .flatMap(pattern -> found.stream().filter(name -> name.matches(pattern)))
            .findFirst();
    for (String name : found) {
      if (!name.equalsIgnoreCase(chosen.orElse(""))) {
        network.note(
            0,
            "other evidence",
            "%s is not applied. Evidence is read from one file, such as %s.evid"
                .formatted(name, unpacked));
      }
    }
    return chosen.map(name -> TextFile.open(path.resolveSibling(name)));
  }

  private static Stream<String> namesBeside(Path file) {
    String[] names = file.toAbsolutePath().resolveSibling("").toFile().list();
    return names == null ? Stream.empty() : Arrays.stream(names).sorted();
  }

  private static long[] numbers(TextFile file, Reader text) throws IOException {
    Words words = new Words(text);
    LongStream.Builder numbers = LongStream.builder();
    try {
      for (long count = 0; words.upcoming() >= 0; ) {
        if (words.upcoming() == '#') {
          words.skipLine();
        } else {
          Limits.VARIABLES.check(count++ / 2);
          numbers.add(words.integer("a count, a variable or a value"));
        }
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
