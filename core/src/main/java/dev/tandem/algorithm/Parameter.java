package dev.tandem.algorithm;

import static org.apiguardian.api.API.Status.STABLE;

import dev.tandem.problem.Decimals;
import java.util.List;
import java.util.function.Predicate;
import org.apiguardian.api.API;

/**
 * A setting that {@code --param} can change.
 *
 * @param range what it accepts, in words
 */
@API(status = STABLE)
public record Parameter(
    String name, String defaultValue, String meaning, String range, Predicate<String> accepts) {

  /** One of a few words; the first is the default. */
  public static Parameter choice(String name, String meaning, String... choices) {
    List<String> all = List.of(choices);
    return new Parameter(name, choices[0], meaning, String.join(" or ", all), all::contains);
  }

  public static Parameter integer(String name, String meaning, int byDefault, int min, int max) {
    return new Parameter(
        name,
        Integer.toString(byDefault),
        meaning,
        "a whole number from " + min + " to " + max,
        text -> text.matches("-?[0-9]{1,10}") && within(text, min, max));
  }

  public static Parameter decimal(
      String name, String meaning, double byDefault, double min, double max) {
    return new Parameter(
        name,
        Decimals.plain(byDefault),
        meaning,
        "a number from " + Decimals.plain(min) + " to " + Decimals.plain(max),
        text -> text.matches("-?[0-9]*\\.?[0-9]+([eE][-+]?[0-9]+)?") && within(text, min, max));
  }

  private static boolean within(String number, double min, double max) {
    double value = Double.parseDouble(number);
    return value >= min && value <= max;
  }
}
