package dev.tandem.experiment;

import dev.tandem.format.ProblemFiles;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.OptionalInt;

/**
 * A problem file that is read at once, and again if memory ran short: a glob can name thousands.
 */
final class FileInstance {
  private final Path file;
  private final OptionalInt colors;
  private final String fingerprint;
  private SoftReference<Problem> kept;

  FileInstance(Path file, OptionalInt colors, String fingerprint) {
    this.file = file;
    this.colors = colors;
    this.fingerprint = fingerprint;
    this.kept = new SoftReference<>(ProblemFiles.read(file, colors));
  }

  synchronized Problem get() {
    Problem problem = kept.get();
    if (problem == null) {
      problem = ProblemFiles.read(file, colors);
      if (!PlanFingerprint.ofFile(file).equals(fingerprint)) {
        throw new InputException(file + " changed while the study ran");
      }
      kept = new SoftReference<>(problem);
    }
    return problem;
  }
}
