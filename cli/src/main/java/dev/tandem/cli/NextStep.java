package dev.tandem.cli;

import dev.tandem.run.Mode;
import dev.tandem.store.RunFolder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What to try after an answer that is not feasible. */
final class NextStep {
  private static final String SEARCH = "auto";
  private static final long FIRST_SECONDS = 30;
  private static final long LONGER = 4;

  private NextStep() {}

  /** For when it was proved that no answer breaks fewer hard constraints. */
  static String loosen(ProblemFile file, String seed, @Nullable Path folder) {
    return "Loosen a hard constraint, or give it a finite cost. To see what stands in the way, run: "
        + (folder == null
            ? "tandem solve %s --algorithm %s --seed %s --out results"
                .formatted(file.asTyped(), SEARCH, seed)
            : "tandem evaluate %s --assignment %s --explain"
                .formatted(file.asTyped(), shellWord(folder.resolve(RunFolder.RESULT))));
  }

  /** A better search than that of a run which ended at {@code time} on its own clock. */
  static String search(ProblemFile file, String algorithm, Mode mode, double time) {
    long searched = mode == Mode.SIM ? 0 : (long) (time / 1000);
    long seconds =
        algorithm.equals(SEARCH) ? LONGER * Math.max(FIRST_SECONDS, searched) : FIRST_SECONDS;
    return "Try: tandem solve %s --algorithm %s --timeout %ds"
        .formatted(file.asTyped(), SEARCH, seconds);
  }

  /** A path that a POSIX shell passes on as it is, and that no command takes for a flag. */
  static String shellWord(Path path) {
    String text = path.toString().matches("(?s)-.+") ? "./" + path : path.toString();
    return text.matches("[\\w./+,:@%-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
