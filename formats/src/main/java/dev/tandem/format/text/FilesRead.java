package dev.tandem.format.text;

import static org.apache.commons.codec.digest.DigestUtils.sha256Hex;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/**
 * Records every file that a reader opens, so that no reader has to say which ones it needs. A file
 * is known by its text: its name, line ends and compression make no difference.
 */
@API(status = INTERNAL)
public final class FilesRead {
  private static final ThreadLocal<List<FilesRead>> RECORDING =
      ThreadLocal.withInitial(ArrayList::new);

  private final Map<Path, String> digests = new LinkedHashMap<>();

  /** Adds the files that the step opens on this thread. */
  public <T> T during(Supplier<T> step) {
    RECORDING.get().add(this);
    try {
      return step.get();
    } finally {
      RECORDING.get().remove(this);
    }
  }

  static void add(Path path, TextFile file) {
    for (FilesRead record : RECORDING.get()) {
      record.digests.computeIfAbsent(path, unused -> sha256Hex(file.text()));
    }
  }

  /** The SHA-256 of each file's text, in the order in which they were first opened. */
  public List<String> digests() {
    return List.copyOf(digests.values());
  }

  /** One short digest of them all. */
  public String digest() {
    return sha256Hex(String.join(" ", digests.values())).substring(0, 20);
  }
}
