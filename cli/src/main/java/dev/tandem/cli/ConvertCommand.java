package dev.tandem.cli;

import dev.tandem.format.ProblemFiles;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "convert", description = "Write a problem in another format.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ConvertCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Mixin ProblemFile file;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "A .yaml, .wcsp or .xml file, perhaps with .gz or .xz; - is standard output.")
  Path out;

  @Override
  public Integer call() {
    write(spec, file.read(), out);
    return 0;
  }

  /** Speaks on standard error, since standard output may be the file. */
  static void write(CommandSpec spec, Problem problem, Path out) {
    List<String> notes;
    try {
      notes = ProblemFiles.write(problem, out);
    } catch (InputException e) {
      // The library calls every failure bad input, but a failed write has its own exit status.
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof IOException failure) {
          throw new UncheckedIOException(e.getMessage(), failure);
        }
      }
      throw e;
    }
    PrintWriter err = spec.commandLine().getErr();
    problem.notes().forEach(note -> err.println(Summary.oneLine("note: " + note)));
    notes.forEach(note -> err.println(Summary.oneLine("note: " + note)));
    err.printf(
        "Wrote %s to %s: %s variables, %s constraints%n",
        Summary.oneLine(problem.name().strip()),
        Summary.oneLine(out.toString()),
        problem.variables().size(),
        problem.constraints().size());
    err.flush();
  }
}
