package dev.tandem.cli;

import dev.tandem.jvm.Builds;
import dev.tandem.problem.InputException;
import java.util.List;
import java.util.Map;

/** What comes before any command: this JVM holds its jar, and checks that it could read names. */
final class Preflight {
  /**
   * Java puts this for each byte that the locale's encoding cannot read. The name is then that of
   * another file, and the right one cannot be spelled.
   */
  private static final char UNREADABLE = '\uFFFD';

  private Preflight() {}

  /** Throws {@link InputException} if a name would lead to the wrong file. */
  static void run(String... args) {
    requireReadable(
        System.getProperty("user.dir"),
        List.of(args),
        System.getenv(),
        System.getProperty("sun.jnu.encoding", "unknown"));
    Builds.holdOwn();
  }

  static void requireReadable(
      String folder, List<String> args, Map<String, String> variables, String encoding) {
    requireReadable("the working directory", folder, encoding);
    args.forEach(arg -> requireReadable("the argument", arg, encoding));
    variables.forEach(
        (name, value) -> {
          if (name.startsWith("TANDEM_") && value.indexOf(UNREADABLE) >= 0) {
            throw unreadable("the variable " + name, encoding);
          }
        });
  }

  private static void requireReadable(String what, String text, String encoding) {
    if (text.indexOf(UNREADABLE) >= 0) {
      throw unreadable(what + " " + text.replace(UNREADABLE, '?'), encoding);
    }
  }

  private static InputException unreadable(String what, String encoding) {
    String remedy =
        encoding.equals("UTF-8")
            ? "Rename it, or set LC_ALL to a locale with the name's encoding"
            : "Set a UTF-8 locale, for example with LC_ALL=C.UTF-8";
    return new InputException(
        what + " cannot be read in this locale's encoding, " + encoding + ". " + remedy);
  }
}
