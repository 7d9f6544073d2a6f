package dev.tandem.disk;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apiguardian.api.API;

/** Keeps other commands from writing to a folder. The system lets go when the process ends. */
@API(status = INTERNAL)
public final class FolderLock implements AutoCloseable {
  private static final String NAME = ".lock";
  private static final long RETRY_NANOS = 50_000_000;

  /** Closing any channel to a file drops the whole process's lock, so a second must never open. */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel channel;

  private FolderLock(Path folder, FileChannel channel) {
    this.folder = folder;
    this.channel = channel;
  }

  /** Creates the folder if need be. Throws {@link InputException} if it stays busy for so long. */
  public static FolderLock take(Path folder, Duration patience) {
    long startedAtNanos = System.nanoTime();
    try {
      PortableFiles.createFolder(folder);
      Path real = folder.toRealPath();
      while (true) {
        Optional<FolderLock> lock = tryTake(real);
        if (lock.isPresent()) {
          return lock.get();
        }
        if (System.nanoTime() - startedAtNanos >= patience.toNanos()) {
          throw new InputException(
              folder + " is in use by another tandem command. Wait for it, or use another folder");
        }
        LockSupport.parkNanos(RETRY_NANOS);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + folder + ": " + AtomicFile.reason(e), e);
    }
  }

  private static Optional<FolderLock> tryTake(Path folder) throws IOException {
    if (!HELD_HERE.add(folder)) {
      return Optional.empty();
    }
    boolean taken = false;
    try {
      FileChannel channel = FileChannel.open(folder.resolve(NAME), CREATE, WRITE);
      taken = isFree(channel);
      if (!taken) {
        channel.close();
        return Optional.empty();
      }
      return Optional.of(new FolderLock(folder, channel));
    } finally {
      if (!taken) {
        HELD_HERE.remove(folder);
      }
    }
  }

  private static boolean isFree(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException e) {
      // Some network file systems have no locks. That is no reason to lose a result.
      return true;
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot unlock " + folder + ": " + AtomicFile.reason(e), e);
    } finally {
      HELD_HERE.remove(folder);
    }
  }
}
