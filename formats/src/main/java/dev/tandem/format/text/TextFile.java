package dev.tandem.format.text;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A user's file as plain text, however it was compressed and encoded. It can be read many times,
 * and it words the errors and notes that point into it. Not for use by several threads.
 */
@API(status = INTERNAL)
public final class TextFile {
  /** Something done with a file's text. */
  public interface Parser<T> {
    T parse(Reader text) throws IOException;
  }

  private interface Bytes {
    InputStream open() throws IOException;
  }

  private final String name;
  private final Bytes bytes;
  private final @Nullable Path path;
  private final Encoding encoding;
  private final List<String> notes = new ArrayList<>();
  private final Map<String, int[]> noteKinds = new HashMap<>();

  private TextFile(String name, @Nullable Path path, Bytes bytes) {
    this.path = path;
    this.name = name;
    this.bytes = bytes;
    try (InputStream in = unpacked()) {
      this.encoding = Encoding.detect(in);
    } catch (IOException e) {
      throw failure(name, e);
    } catch (InputException e) {
      throw locate(0, e);
    }
    if (encoding.guessed()) {
      note(0, "encoding", "not UTF-8, so read as Windows-1252. If names look wrong, save as UTF-8");
    }
  }

  /** Opens a file; the path {@code -} is standard input. */
  public static TextFile open(Path path) {
    boolean piped = path.toString().equals("-");
    String name = piped ? "standard input" : path.toString();
    try {
      if (piped) {
        return of(name, new Limited(System.in).readAllBytes());
      }
      if (Files.isDirectory(path)) {
        throw new IOException("this is a directory, not a file");
      }
      if (Files.isRegularFile(path)) {
        Limits.BYTES.check(Files.size(path));
        return new TextFile(name, path, () -> Files.newInputStream(path));
      }
      try (InputStream pipe = new Limited(Files.newInputStream(path))) {
        return of(name, pipe.readAllBytes());
      }
    } catch (IOException e) {
      throw failure(name, e);
    } catch (InputException e) {
      throw e.getCause() instanceof Placed ? e : placed(name + ": " + e.getMessage(), e);
    } catch (OutOfMemoryError e) {
      throw outOfMemory(name);
    }
  }

  /** A file that is already in memory. */
  public static TextFile of(String name, byte[] content) {
    return new TextFile(name, null, () -> new ByteArrayInputStream(content));
  }

  private InputStream unpacked() throws IOException {
    InputStream in = new BufferedInputStream(bytes.open(), 1 << 16);
    try {
      in = Compression.unpack(in);
      return new BufferedInputStream(new Limited(in), 1 << 16);
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  public String name() {
    return name;
  }

  /** The file beside this one whose name adds a suffix to its name, compressed or not. */
  public Optional<TextFile> companion(String suffix) {
    if (path == null) {
      return Optional.empty();
    }
    String own = path.getFileName().toString();
    return Stream.of(own, own.replaceFirst("(?i)\\.(gz|xz|bz2|lzma)$", ""))
        .map(stem -> path.resolveSibling(stem + suffix))
        .filter(Files::isRegularFile)
        .findFirst()
        .map(TextFile::open);
  }

  /** Reads from the start. Lines end with a line feed alone. */
  public <T> T read(Parser<T> parser) {
    try (Reader text =
        new PlainLines(new InputStreamReader(unpacked(), encoding.charset().newDecoder()))) {
      return parser.parse(text);
    } catch (CharacterCodingException e) {
      throw error(0, "not valid " + encoding.charset() + " text. Save it as UTF-8");
    } catch (IOException e) {
      throw failure(name, e);
    } catch (OutOfMemoryError e) {
      throw outOfMemory(name);
    }
  }

  /** The whole text. */
  public String text() {
    return read(
        text -> {
          StringWriter all = new StringWriter();
          text.transferTo(all);
          return all.toString();
        });
  }

  /** An error at a line, or in the file as a whole if the line is zero. */
  public InputException error(int line, String cause) {
    return placed(place(line) + cause, new InputException(cause));
  }

  /** Gives an error a place, unless it has one. */
  public InputException locate(int line, InputException error) {
    return locate(line, "", error);
  }

  /** Gives an error a place and a subject, such as "constraint c1", unless it has a place. */
  public InputException locate(int line, String subject, InputException error) {
    return error.getCause() instanceof Placed
        ? error
        : placed(
            place(line) + (subject.isEmpty() ? "" : subject + ": ") + error.getMessage(), error);
  }

  /** Runs a step, and puts the line and the subject, if any, before an error without a place. */
  public <T> T at(int line, String subject, Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw locate(line, subject, e);
    }
  }

  /** Keeps the first note of each kind, and counts the others. */
  public void note(int line, String kind, String note) {
    note(line, kind, () -> note);
  }

  /** As the other {@code note}, for a kind that may come millions of times. */
  public void note(int line, String kind, Supplier<String> note) {
    int[] indexAndCount = noteKinds.computeIfAbsent(kind, k -> new int[] {notes.size(), 0});
    if (indexAndCount[1]++ == 0) {
      notes.add(place(line) + note.get());
    }
  }

  /** What the user should hear of the reading so far. */
  public List<String> notes() {
    List<String> counted = new ArrayList<>(notes);
    for (int[] kind : noteKinds.values()) {
      if (kind[1] > 1) {
        counted.set(kind[0], notes.get(kind[0]) + " (and " + (kind[1] - 1) + " more like it)");
      }
    }
    return counted;
  }

  private String place(int line) {
    return name + (line > 0 ? ":" + line : "") + ": ";
  }

  /** An I/O failure in the user's terms. */
  public static InputException failure(String name, IOException e) {
    String cause = String.valueOf(e.getMessage());
    if (e instanceof NoSuchFileException) {
      cause = "no such file or directory";
    } else if (e instanceof AccessDeniedException) {
      cause = "permission denied";
    } else if (e instanceof EOFException) {
      cause = "the compressed data ends early; the file may be cut short";
    } else if (e instanceof FileSystemException system && system.getReason() != null) {
      cause = system.getReason();
    }
    return placed(name + ": " + cause, e);
  }

  /** The error for a file that does not fit in the heap. */
  public static InputException outOfMemory(String name) {
    String cause =
        "too large for Java's %d MB of memory. Allow more, as with TANDEM_JAVA_OPTS=-Xmx8g"
            .formatted(Runtime.getRuntime().maxMemory() >> 20);
    return placed(name + ": " + cause, new InputException(cause));
  }

  private static InputException placed(String message, Exception cause) {
    return new InputException(message, new Placed(cause));
  }

  /** As a cause, marks an error whose message already names its file. */
  private static final class Placed extends Exception {
    private static final long serialVersionUID = 1L;

    Placed(Exception cause) {
      super(cause);
    }
  }

  private static final class Limited extends FilterInputStream {
    private long count;

    Limited(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = in.read(buffer, offset, length);
      count += Math.max(read, 0);
      Limits.BYTES.check(count);
      return read;
    }
  }
}
