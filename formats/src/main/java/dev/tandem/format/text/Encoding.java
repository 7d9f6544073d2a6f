package dev.tandem.format.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tandem.problem.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a file's bytes spell its text.
 *
 * @param guessed whether nothing in the file says so
 */
record Encoding(Charset charset, boolean guessed) {
  private static final Pattern DECLARED =
      Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)[\"']");

  /** Reads the whole stream, so a file that is too large is refused before any of it is kept. */
  static Encoding detect(InputStream in) throws IOException {
    in.mark(256);
    String head = new String(in.readNBytes(256), ISO_8859_1);
    in.reset();
    boolean utf8 = true;
    try {
      Reader strict = new InputStreamReader(in, UTF_8.newDecoder());
      strict.transferTo(Writer.nullWriter());
    } catch (CharacterCodingException e) {
      utf8 = false;
      in.transferTo(OutputStream.nullOutputStream());
    }
    if (head.startsWith("\377\376\0\0")) {
      return new Encoding(Charset.forName("UTF-32LE"), false);
    }
    if (head.startsWith("\0\0\376\377")) {
      return new Encoding(Charset.forName("UTF-32BE"), false);
    }
    if (head.startsWith("\377\376") || head.matches("(?s)[^\0]\0[^\0]\0.*")) {
      return new Encoding(UTF_16LE, false);
    }
    if (head.startsWith("\376\377") || head.matches("(?s)\0[^\0]\0[^\0].*")) {
      return new Encoding(UTF_16BE, false);
    }
    if (head.startsWith("PK\3\4") || head.contains("\0")) {
      throw new InputException(
          "not a text file. Unpack archives other than .gz, .xz, .bz2 and .lzma first");
    }
    if (utf8 || head.startsWith("\357\273\277")) {
      // Editors save as UTF-8 without mending an XML declaration, so valid UTF-8 outranks one.
      return new Encoding(UTF_8, false);
    }
    Matcher declared = DECLARED.matcher(head);
    if (declared.lookingAt() && Charset.isSupported(declared.group(1))) {
      Charset charset = Charset.forName(declared.group(1));
      if (!charset.name().matches("UTF.*|US-ASCII")) {
        return new Encoding(charset, false);
      }
    }
    return new Encoding(Charset.forName("windows-1252"), true);
  }
}
