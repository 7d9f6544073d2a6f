package dev.tandem.format;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Optional;

/** Counts what is written, since a problem can be too large to be read back. */
final class CountedBytes extends FilterOutputStream {
  private long count;

  CountedBytes(OutputStream out) {
    super(out);
  }

  @Override
  public void write(int value) throws IOException {
    out.write(value);
    count++;
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    out.write(bytes, from, length);
    count += length;
  }

  Optional<String> noteIfOver(long most) {
    return count <= most
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "Tandem cannot read this file: it has %,d bytes unpacked, and the limit is %,d. As"
                    + " .wcsp, a problem is about 40%% smaller than as YAML",
                count,
                most));
  }
}
