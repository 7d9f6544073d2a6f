package dev.tandem.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class PortableFilesTest {
  @TempDir Path folder;

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "making a link needs a privilege there")
  void aLinkToAFolderIsAFolder() throws IOException {
    Path real = Files.createDirectory(folder.resolve("real"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), real);

    AtomicFile.requireFolder(link);
    AtomicFile.write(link.resolve("a.txt"), out -> out.write("text"));

    assertThat(real.resolve("a.txt")).hasContent("text");
  }

  @Test
  void aFileThatIsHeldForAMomentIsTriedAgain() throws IOException {
    Deque<IOException> failures =
        new ArrayDeque<>(
            List.of(new AccessDeniedException("a"), new FileSystemException("a", "b", "in use")));

    PortableFiles.retry(3, () -> throwNext(failures));

    assertThat(failures).isEmpty();
  }

  @Test
  void lastingFailuresAreThrown() {
    IOException last = new AccessDeniedException("b");
    Deque<IOException> held = new ArrayDeque<>(List.of(new AccessDeniedException("a"), last));
    Deque<IOException> missing = new ArrayDeque<>(List.of(new NoSuchFileException("a")));

    assertThatThrownBy(() -> PortableFiles.retry(2, () -> throwNext(held))).isSameAs(last);
    assertThatThrownBy(() -> PortableFiles.retry(2, () -> throwNext(missing)))
        .isInstanceOf(NoSuchFileException.class);
  }

  private static void throwNext(Deque<IOException> failures) throws IOException {
    if (!failures.isEmpty()) {
      throw failures.remove();
    }
  }
}
