package dev.tandem.cli;

import dev.tandem.disk.FolderLock;
import dev.tandem.experiment.Experiment;
import dev.tandem.page.RunReport;
import dev.tandem.problem.InputException;
import dev.tandem.store.RunFolder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "report",
    description = "Make the report of a run or an experiment again, or merge experiments.")
final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "DIR",
      arity = "1..*",
      description = "The --out folder of solve or experiment.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Merge the experiments into this folder, and report there.")
  private @Nullable Path out;

  @Override
  public Integer call() {
    Path folder = folders.get(0);
    if (out != null) {
      announce(out, Experiment.merge(folders, out).warnings(), spec);
    } else if (folders.size() > 1) {
      throw new InputException("several folders are merged into one. Name it with --out DIR");
    } else if (Experiment.isIn(folder)) {
      announce(folder, Experiment.report(folder).warnings(), spec);
    } else if (RunFolder.hasResult(folder)) {
      announce(folder, redraw(folder), spec);
    } else {
      throw new InputException(
          folder
              + " is not a folder with a result.json or an experiment.json. Give the --out folder"
              + " of solve or experiment");
    }
    return 0;
  }

  @SuppressWarnings("try") // The lock is only there to be closed.
  private static List<String> redraw(Path folder) {
    try (FolderLock lock = FolderLock.take(folder, Duration.ZERO)) {
      Optional<Path> damaged = RunFolder.damagedFile(folder);
      if (damaged.isPresent()) {
        throw new InputException(
            damaged.get() + " is cut short, damaged or missing. Restore it, or repeat the run");
      }
      return RunReport.redraw(folder);
    }
  }

  static void announce(Path folder, List<String> warnings, CommandSpec spec) {
    Summary.writeWarnings(warnings, spec.commandLine().getErr());
    spec.commandLine()
        .getOut()
        .println(Summary.printable("wrote " + folder.resolve("report.html")));
  }
}
