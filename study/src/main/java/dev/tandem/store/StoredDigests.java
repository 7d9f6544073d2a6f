package dev.tandem.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.disk.AtomicFile;
import dev.tandem.format.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apiguardian.api.API;

/** Digests of the files and code that made a folder's one run, by what each is of. */
@API(status = INTERNAL)
public final class StoredDigests {
  public static final String FILE = ".digests";

  private StoredDigests() {}

  public static void store(Map<String, String> digests, Path folder) {
    List<String> lines = digests.entrySet().stream().map(one -> one + "\n").toList();
    AtomicFile.write(folder.resolve(FILE), out -> out.write(String.join("", lines)));
  }

  /** The first thing that has another digest now. A run from before 0.3.0 cannot tell. */
  public static Optional<String> changed(Map<String, String> digests, Path folder) {
    if (!Files.exists(folder.resolve(FILE))) {
      return Optional.empty();
    }
    List<String> stored = TextFile.open(folder.resolve(FILE)).text().lines().toList();
    return digests.entrySet().stream()
        .filter(one -> !stored.contains(one.toString()))
        .map(Map.Entry::getKey)
        .findFirst();
  }
}
