package dev.tandem.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class CountedBytesTest {
  @Test
  void notesOnlyAFileThatIsOverTheLimit() throws IOException {
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    try (CountedBytes counted = new CountedBytes(written)) {
      counted.write(new byte[] {1, 2, 3, 4}, 1, 2);
      counted.write(9);

      assertThat(written.toByteArray()).containsExactly(2, 3, 9);
      assertThat(counted.noteIfOver(3)).isEmpty();
      assertThat(counted.noteIfOver(2).orElseThrow()).contains("has 3 bytes", ".wcsp");
    }
  }
}
