package dev.tandem.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;

/** Keeps a bounded copy of what a plug-in prints, for the orchestrator. Safe from any thread. */
final class Prints {
  private static final int MOST_BYTES = 64 << 10;
  private static final String CUT =
      "\n(prints after the first " + (MOST_BYTES >> 10) + " KB are left out)\n";

  private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
  private boolean keeping;

  /** Negative once the cut has been announced. */
  private int room;

  /** A stream that writes to the given one, and here. */
  PrintStream copying(PrintStream original) {
    OutputStream both =
        new OutputStream() {
          @Override
          public void write(int b) {
            write(new byte[] {(byte) b}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            original.write(bytes, offset, length);
            add(bytes, offset, length);
          }

          @Override
          public void flush() {
            original.flush();
          }
        };
    return new PrintStream(both, true, UTF_8);
  }

  private synchronized void add(byte[] bytes, int offset, int length) {
    if (keeping && room >= 0) {
      kept.write(bytes, offset, Math.min(length, room));
      room -= length;
      if (room < 0) {
        kept.writeBytes(CUT.getBytes(UTF_8));
      }
    }
  }

  /** Begins an epoch, with nothing kept. */
  synchronized void reset() {
    kept.reset();
    keeping = false;
    room = MOST_BYTES;
  }

  synchronized void keep(boolean fromNowOn) {
    keeping = fromNowOn;
  }

  /** What was printed since the last call. A line that has not ended stays, unless {@code all}. */
  synchronized String take(boolean all) {
    if (kept.size() == 0) {
      return "";
    }
    byte[] bytes = kept.toByteArray();
    int end = bytes.length;
    while (!all && end > 0 && bytes[end - 1] != '\n') {
      end--;
    }
    kept.reset();
    kept.write(bytes, end, bytes.length - end);
    return new String(bytes, 0, end, UTF_8);
  }
}
