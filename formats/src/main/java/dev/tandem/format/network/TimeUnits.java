package dev.tandem.format.network;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the unit of time that a heading names, as in {@code RTT (s)} or {@code delay_ms}. */
final class TimeUnits {
  private static final String UNIT =
      "((?i:(?:milli|micro|nano|[mnuµμ])?sec(?:ond)?s?|[mnµμ]s)|us|s)";

  /** A unit in brackets, with the spaces before it. */
  static final Pattern BRACKETED = Pattern.compile(" *[(\\[](?:in )?" + UNIT + "[)\\]]");

  private static final Pattern ANYWHERE =
      Pattern.compile(BRACKETED + "|\\bin " + UNIT + "\\b|(?:^|(?<![0-9])[ _/])" + UNIT + "$");

  private TimeUnits() {}

  /** As ns, us, ms or s. */
  static Optional<String> in(String heading) {
    Matcher found = ANYWHERE.matcher(heading.replace("\"", "").strip());
    if (!found.find()) {
      return Optional.empty();
    }
    int group = found.group(1) != null ? 1 : found.group(2) != null ? 2 : 3;
    String word = found.group(group).toLowerCase(Locale.ROOT).replace("micro", "u");
    return Optional.of(
        switch (word.charAt(0)) {
          case 's' -> "s";
          case 'm' -> "ms";
          case 'n' -> "ns";
          default -> "us";
        });
  }
}
