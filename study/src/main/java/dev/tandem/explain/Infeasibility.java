package dev.tandem.explain;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import org.apiguardian.api.API;

/** How the summary and the report say that an answer breaks hard constraints. */
@API(status = INTERNAL)
public final class Infeasibility {
  private Infeasibility() {}

  /** Such as "2 hard constraints". */
  private static String hard(long count) {
    return String.format(Locale.ROOT, "%,d hard constraint%s", count, count == 1 ? "" : "s");
  }

  public static String verdict(long violations) {
    return "This answer is not feasible: it breaks " + hard(violations) + ".";
  }

  /** What is known of other answers, if each was proved to break at least {@code least}. */
  public static String proof(long violations, long least) {
    if (least == 0) {
      return "It was not proved that the problem is infeasible, so a feasible answer may exist.";
    }
    return "It was proved that the problem is infeasible: "
        + (least == violations
            ? "no answer breaks fewer."
            : "every answer breaks at least " + hard(least) + ".");
  }
}
