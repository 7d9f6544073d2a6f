package dev.tandem.cli;

import dev.tandem.api.Solver;
import dev.tandem.disk.AtomicFile;
import dev.tandem.explain.StoredExplanation;
import dev.tandem.problem.InputException;
import dev.tandem.run.Result;
import dev.tandem.statistics.AssignmentCsv;
import dev.tandem.store.RunFolder;
import dev.tandem.store.StoredSequence;
import dev.tandem.timeline.ChromeTrace;
import dev.tandem.trace.TraceLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flags that have a solve write a trace. */
final class TraceFlags {
  private static final List<String> OUT_FILES =
      List.of(
          RunFolder.RESULT,
          RunFolder.SNAPSHOTS,
          AssignmentCsv.FILE,
          StoredSequence.FILE,
          StoredExplanation.FILE,
          OutputFlags.CHECKPOINT,
          "report.html");

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Write every message and move as Chrome trace JSON, which Perfetto opens.")
  private @Nullable Path file;

  @Option(
      names = "--trace-limit",
      paramLabel = "N",
      description =
          "The most handlers, messages and moves in a trace. Default: "
              + TraceLog.DEFAULT_LIMIT
              + ".")
  private @Nullable Integer limit;

  /** Throws {@link InputException} now if the file could not, or should not, be written later. */
  void applyTo(Solver solver, CommandSpec command, @Nullable Path out) {
    if (file == null) {
      if (limit != null) {
        throw new InputException("--trace-limit needs --trace FILE");
      }
      return;
    }
    solver.trace(limit == null ? TraceLog.DEFAULT_LIMIT : limit).plan();
    Path trace = file;
    Stream<Path> written = out == null ? Stream.empty() : OUT_FILES.stream().map(out::resolve);
    if (Stream.concat(otherPaths(command), written).anyMatch(other -> isSame(other, trace))) {
      throw new InputException(
          "--trace "
              + trace
              + " would replace a file that this command reads or writes. Choose another name");
    }
    AtomicFile.requireFile(trace);
  }

  private static Stream<Path> otherPaths(CommandSpec command) {
    return command.args().stream()
        .filter(arg -> !arg.equals(command.findOption("--trace")))
        .<Object>map(ArgSpec::getValue)
        .flatMap(value -> value instanceof List<?> list ? list.stream() : Stream.ofNullable(value))
        .filter(Path.class::isInstance)
        .map(Path.class::cast);
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one.toAbsolutePath().normalize(), other.toAbsolutePath().normalize());
    } catch (IOException e) {
      // Their names differ, and one does not exist.
      return false;
    }
  }

  /** For a command that runs nothing. */
  List<String> unwritten() {
    return file == null ? List.of() : List.of("nothing was run, so " + file + " was not written");
  }

  void write(Result result) {
    if (file != null) {
      AtomicFile.write(file, out -> ChromeTrace.write(result, out));
    }
  }
}
