package dev.tandem.format.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.XZInputStream;

/** Recognises gzip, xz, bzip2 and lzma by their first bytes, and unpacks them. */
final class Compression {
  private static final int MEMORY_KIB = 128 << 10;
  private static final int HEADER_BYTES = 13;

  private Compression() {}

  /** The unpacked bytes of a stream that supports marks, or the stream itself. */
  static InputStream unpack(InputStream in) throws IOException {
    in.mark(HEADER_BYTES);
    String head = new String(in.readNBytes(HEADER_BYTES), ISO_8859_1);
    in.reset();
    if (head.startsWith("\037\213")) {
      return new GZIPInputStream(in, 1 << 16);
    }
    if (head.startsWith("\3757")) {
      return new XZInputStream(in, MEMORY_KIB);
    }
    if (head.matches("(?s)BZh[1-9].*")) {
      return new Bzip2(in);
    }
    // lzma has no signature: it opens with the usual settings, or with any and an unknown length.
    if (head.matches("(?s)]\0(\0.*|.\0\0.*)|.{5}\377{8}")) {
      return new LZMAInputStream(in, MEMORY_KIB);
    }
    return in;
  }

  /** Says that the data is at fault, which the library's own messages leave out. */
  private static final class Bzip2 extends FilterInputStream {
    Bzip2(InputStream packed) throws IOException {
      super(packed);
      try {
        in = new BZip2CompressorInputStream(packed, true);
      } catch (IOException e) {
        throw damaged(e);
      }
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      try {
        return in.read(buffer, offset, length);
      } catch (IOException e) {
        throw damaged(e);
      }
    }

    private static IOException damaged(IOException e) {
      return new IOException("the bzip2 data is damaged or cut short (" + e.getMessage() + ")", e);
    }
  }
}
