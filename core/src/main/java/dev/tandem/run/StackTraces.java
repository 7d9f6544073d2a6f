package dev.tandem.run;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.InputException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Optional;
import org.apiguardian.api.API;

/** Brings what an agent threw to the author of its algorithm, from whichever JVM it was in. */
@API(status = INTERNAL)
public final class StackTraces {
  private static final int MOST_CHARS = 16_000;

  /** Prints as the exception that it stands for. */
  private static final class Remote extends Exception {
    private static final long serialVersionUID = 1L;

    Remote(String trace) {
      super(trace.strip(), null, false, false);
    }

    @Override
    @SuppressWarnings("OverrideThrowableToString") // The default would add this class's name.
    public String toString() {
      return String.valueOf(getMessage());
    }
  }

  private StackTraces() {}

  /** One line, with the place where it was thrown if that is in a plug-in's code. */
  public static String summary(Throwable thrown) {
    return thrown
        + Arrays.stream(thrown.getStackTrace())
            .filter(frame -> frame.getModuleName() == null)
            .filter(
                frame ->
                    !frame.getClassName().matches("(dev\\.tandem|com\\.google|io\\.grpc)\\..*"))
            .findFirst()
            .map(frame -> ", at " + frame)
            .orElse("");
  }

  /** Of bounded length, and with nothing in it that a terminal would obey. */
  public static String text(Throwable thrown) {
    StringWriter whole = new StringWriter();
    thrown.printStackTrace(new PrintWriter(whole));
    String text = whole.toString().replace("\r", "").replaceAll("[\\p{Cc}&&[^\n\t]]", "?").strip();
    return text.length() > MOST_CHARS ? text.substring(0, MOST_CHARS) + "\n\t..." : text;
  }

  /** A cause that stands for the {@link #text} that a node sent. */
  public static Throwable fromNode(String text) {
    return new Remote(text);
  }

  /** The trace of the exception that failed a plug-in's run, if one did. */
  public static Optional<String> ofPlugIn(Result result) {
    Throwable cause = result.ending().error().orElse(null);
    while (cause instanceof RunFailure) {
      cause = cause.getCause();
    }
    return Optional.ofNullable(cause)
        .filter(e -> !(e instanceof InputException || e instanceof UncheckedIOException))
        .filter(unused -> CodeDigest.ofPlugIn(result.plan().algorithm()).isPresent())
        .map(StackTraces::text);
  }
}
