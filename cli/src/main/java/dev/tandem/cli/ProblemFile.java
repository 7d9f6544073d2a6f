package dev.tandem.cli;

import dev.tandem.format.ProblemFiles;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a problem. */
final class ProblemFile {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "pyDCOP YAML, XCSP, .wcsp, .cfn, CNF, UAI or a graph, compressed or not; - is standard input."
              + " Several pyDCOP files make one problem.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--distribution",
      paramLabel = "FILE",
      description = "A pyDCOP distribution file, which says who owns each variable.")
  private @Nullable Path distribution;

  @Option(names = "--colors", paramLabel = "K", description = "The colours for a DIMACS graph.")
  private @Nullable Integer colors;

  /** These arguments again, as a shell would need them. */
  String asTyped() {
    return files.stream().map(NextStep::shellWord).collect(Collectors.joining(" "))
        + (colors == null ? "" : " --colors " + colors)
        + (distribution == null ? "" : " --distribution " + NextStep.shellWord(distribution));
  }

  Problem read() {
    if (distribution != null
        && !Files.exists(distribution)
        && distribution.toString().matches("oneagent|adhoc|(o?ilp|gh|heur)_\\w+")) {
      throw new InputException(
          "--distribution takes a file, not one of pyDCOP's methods. Without it, a variable that"
              + " the problem gives no owner is its own agent");
    }
    Problem problem =
        ProblemFiles.read(files, colors == null ? OptionalInt.empty() : OptionalInt.of(colors));
    return distribution == null ? problem : ProblemFiles.distribute(problem, distribution);
  }
}
