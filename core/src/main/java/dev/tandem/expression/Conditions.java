package dev.tandem.expression;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/**
 * The parts of a formula that a search can use: they tell how far a tuple is from being allowed,
 * which its cost does not. Costs here are in the file's own scale, and are always minimised.
 *
 * @param terms costs that depend on one position each
 * @param whole whether the formula has nothing else in it, but for a constant
 */
@API(status = INTERNAL)
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Conditions(
    List<Sum> sums, List<Distinct> distincts, List<Term> terms, boolean whole) {
  public static final Conditions NONE = new Conditions(List.of(), List.of(), List.of(), false);

  /**
   * A sum of one term for each of some positions must lie in a range.
   *
   * @param terms for each of those positions, the term of each value
   * @param exact false if the terms had to be rounded, so that a tuple on the edge may be misjudged
   * @param penalty what breaking it costs; infinite if it is hard
   */
  public record Sum(
      int[] positions, long[][] terms, long least, long most, boolean exact, double penalty) {}

  /**
   * No two of some positions may have the same key.
   *
   * @param keys for each of those positions, the key of each value
   * @param penalty what breaking it costs; infinite if it is hard
   * @param perPair whether each pair that clashes costs the penalty again
   */
  public record Distinct(int[] positions, long[][] keys, double penalty, boolean perPair) {}

  /** The cost of each value of one position. */
  public record Term(int position, double[] costs) {}
}
