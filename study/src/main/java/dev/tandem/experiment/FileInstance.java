package dev.tandem.experiment;

import dev.tandem.format.ProblemFiles;
import dev.tandem.format.text.FilesRead;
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
  private final FilesRead files = new FilesRead();
  private SoftReference<Problem> kept;

  FileInstance(Path file, OptionalInt colors) {
    this.file = file;
    this.colors = colors;
    this.kept = new SoftReference<>(files.during(() -> ProblemFiles.read(file, colors)));
  }

  /** Of the file's own text. */
  String fingerprint() {
    return files.digests().get(0);
  }

  /** Of the other files that were read for it. */
  String digest() {
    return files.digests().size() == 1 ? Provenance.NONE : files.digest();
  }

  synchronized Problem get() {
    Problem problem = kept.get();
    if (problem == null) {
      FilesRead again = new FilesRead();
      problem = again.during(() -> ProblemFiles.read(file, colors));
      if (!again.digests().equals(files.digests())) {
        throw new InputException(file + ", or a file that it reads, changed while the study ran");
      }
      kept = new SoftReference<>(problem);
    }
    return problem;
  }
}
