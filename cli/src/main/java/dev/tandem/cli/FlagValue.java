package dev.tandem.cli;

import dev.tandem.problem.InputException;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A flag's value, or else that of its variable: TANDEM_CLUSTER_DNS for {@code --cluster-dns}. No
 * such flag may end in "port" or "host", since Kubernetes sets those variables for each Service.
 *
 * @param source the flag or the variable, for messages
 */
record FlagValue(String source, String text) {
  static Optional<FlagValue> of(String flag, @Nullable String given) {
    return ofFlag(flag, given).or(() -> ofVariable(flag));
  }

  static Optional<FlagValue> ofFlag(String flag, @Nullable String given) {
    return Optional.ofNullable(given).map(text -> new FlagValue(flag, text));
  }

  /** An empty variable counts as unset. */
  static Optional<FlagValue> ofVariable(String flag) {
    String name = variableFor(flag);
    return Optional.ofNullable(System.getenv(name))
        .filter(text -> !text.isBlank())
        .map(text -> new FlagValue(name, text.strip()));
  }

  private static String variableFor(String flag) {
    return "TANDEM" + flag.substring(1).replace('-', '_').toUpperCase(Locale.ROOT);
  }

  boolean isFor(String flag) {
    return source.equals(flag) || source.equals(variableFor(flag));
  }

  /** For a flag that takes no value. */
  static boolean isOn(String flag, boolean given) {
    return given || ofVariable(flag).map(setting -> setting.as(FlagValue::truth)).orElse(false);
  }

  private static boolean truth(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw new InputException("'" + text + "' is neither true nor false");
    };
  }

  /** Parses the text. An error names a variable, which the user may not know to be set. */
  <T> T as(Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (NumberFormatException e) {
      throw new InputException(source + ": '" + text + "' is not a whole number", e);
    } catch (InputException e) {
      throw source.startsWith("-") ? e : new InputException(source + ": " + e.getMessage(), e);
    }
  }
}
