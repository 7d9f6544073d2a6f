package dev.tandem.delay;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.InputException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * The rate of one direction of a link. {@code toString} gives the form that users write.
 *
 * @param bitsPerSecond zero if there is no limit
 */
@API(status = INTERNAL)
public record Bandwidth(long bitsPerSecond) {
  public static final Bandwidth UNLIMITED = new Bandwidth(0);

  private static final List<String> PREFIXES = List.of("", "k", "M", "G", "T");
  private static final long MOST = 1_000_000_000_000_000L;

  /** A capital B in Bps stands for bytes, so that form does not match. */
  private static final Pattern FORM =
      Pattern.compile("([0-9]{0,20}\\.?[0-9]{1,20}) ?(?i:([kmgt]?))(?:(?i:bits?(?:/s)?)|bps|b/s)");

  /** Reads a {@code --bandwidth} value; throws {@link InputException}. */
  public static Bandwidth parse(String spec) {
    String text = spec.strip();
    if (text.equalsIgnoreCase("unlimited") || text.equalsIgnoreCase("none")) {
      return UNLIMITED;
    }
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new InputException(
          "'%s' is not a bandwidth. Write bits a second, such as 64kbit, 1Mbit or 1Gbit, or write unlimited"
              .formatted(spec));
    }
    String prefix = parts.group(2).toLowerCase(Locale.ROOT);
    int power = prefix.isEmpty() ? 0 : "kmgt".indexOf(prefix) + 1;
    double rate = new BigDecimal(parts.group(1)).movePointRight(3 * power).doubleValue();
    if (rate < 1 || rate > (double) MOST) {
      throw new InputException(
          "bandwidth " + spec + ": it must be from 1bit to 1000Tbit, or unlimited");
    }
    return new Bandwidth(Math.round(rate));
  }

  /** What to tell the user who wrote a valid bandwidth so. */
  public static List<String> notesOn(String spec) {
    if (!spec.strip().endsWith("bps")) {
      return List.of();
    }
    String prefix = spec.replaceAll("[0-9. ]|bps", "").toLowerCase(Locale.ROOT);
    String size =
        List.of("", "kilo", "mega", "giga", "tera")
            .get(prefix.isEmpty() ? 0 : "kmgt".indexOf(prefix) + 1);
    return List.of(
        "bandwidth %s is read as %sbits a second, while tc reads it as %sbytes. Write %s to be clear"
            .formatted(spec.strip(), size, size, parse(spec)));
  }

  public boolean isLimited() {
    return bitsPerSecond > 0;
  }

  /** How long so many bytes take to leave. */
  public long nanosFor(int bytes) {
    return isLimited()
        ? Math.min(Span.MAX_TICKS, Math.round(8e9 * bytes / (double) bitsPerSecond))
        : 0;
  }

  @Override
  public String toString() {
    if (!isLimited()) {
      return "unlimited";
    }
    int power = Math.min(PREFIXES.size() - 1, (Long.toString(bitsPerSecond).length() - 1) / 3);
    BigDecimal amount = BigDecimal.valueOf(bitsPerSecond, 3 * power).stripTrailingZeros();
    return amount.toPlainString() + PREFIXES.get(power) + "bit";
  }
}
