package dev.tandem.format.text;

import java.io.IOException;
import java.io.Reader;

/**
 * Ends every line with one line feed, makes no-break spaces plain, and drops byte-order marks and
 * DOS end-of-file marks.
 */
final class PlainLines extends Reader {
  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char END_OF_FILE = 0x1A;
  private static final char NO_BREAK_SPACE = 0xA0;

  private final Reader in;
  private boolean afterReturn;

  PlainLines(Reader in) {
    this.in = in;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int end = offset;
    while (end == offset && length > 0) {
      int count = in.read(buffer, offset, length);
      if (count < 0) {
        return -1;
      }
      for (int i = offset; i < offset + count; i++) {
        char c = buffer[i];
        if (c != BYTE_ORDER_MARK && c != END_OF_FILE && !(c == '\n' && afterReturn)) {
          buffer[end++] = c == '\r' ? '\n' : c == NO_BREAK_SPACE ? ' ' : c;
        }
        afterReturn = c == '\r';
      }
    }
    return end - offset;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
