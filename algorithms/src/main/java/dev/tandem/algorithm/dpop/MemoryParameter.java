package dev.tandem.algorithm.dpop;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.algorithm.Parameter;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** The {@code memory} parameter of the exact algorithms. */
@API(status = INTERNAL)
public final class MemoryParameter {
  private static final String HEAP = "heap";
  private static final String PREFIXES = "KMG";
  private static final Pattern SIZE =
      Pattern.compile("([1-9][0-9]{0,8}) ?([KMG])B?", Pattern.CASE_INSENSITIVE);

  private MemoryParameter() {}

  public static Parameter withDefault(String size) {
    return new Parameter(
        "memory",
        size,
        "the most memory for the tables of one component, which never get over half of a heap",
        "a size such as 64kB, 500MB or 2GB, or " + HEAP,
        text -> text.equals(HEAP) || SIZE.matcher(text).matches());
  }

  /** The bytes of a value that the parameter has accepted. */
  public static long bytes(String text) {
    Matcher size = SIZE.matcher(text);
    if (!size.matches()) {
      return Footprint.HUGE;
    }
    int power = 1 + PREFIXES.indexOf(size.group(2).toUpperCase(Locale.ROOT));
    return Long.parseLong(size.group(1)) << (10 * power);
  }
}
