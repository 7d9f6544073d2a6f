package dev.tandem.experiment;

import dev.tandem.statistics.Caveats;
import dev.tandem.store.RunFolder;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Passes over stored runs that have lost part of their files, and remembers them for the user. */
final class DamagedRuns {
  private final Set<String> files = new LinkedHashSet<>();

  /** Whether the folder has a run that can be used. */
  boolean isWhole(Path run) {
    Optional<Path> damaged = RunFolder.damagedFile(run);
    damaged.ifPresent(file -> files.add(file.toString()));
    return damaged.isEmpty() && RunFolder.hasResult(run);
  }

  /** Empty if none was damaged; {@code outcome} says what became of them. */
  List<String> warnings(String outcome) {
    return files.isEmpty()
        ? List.of()
        : List.of(
            "%d stored %s a file that is cut short, damaged or missing: %s. %s"
                .formatted(
                    files.size(),
                    files.size() == 1 ? "run has" : "runs have",
                    Caveats.few(List.copyOf(files)),
                    outcome));
  }

  /** For a command that cannot make them again. */
  List<String> leftOut() {
    return warnings("Such a run is left out until 'tandem experiment' makes it again");
  }
}
