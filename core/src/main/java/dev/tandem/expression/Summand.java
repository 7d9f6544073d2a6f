package dev.tandem.expression;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * A part of a sum, as an expression of its own.
 *
 * @param positions for each of its positions, that position in the whole expression
 */
@API(status = INTERNAL)
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Summand(int[] positions, Expression expression) {
  /** The parts that add up to an expression. A part of one variable is not split further. */
  public static List<Summand> of(Expression whole) {
    return new LinearForms(whole)
        .summands(Map.of(whole.steps().size() - 1, 1.0)).entrySet().stream()
            .map(part -> whole.summand(part.getKey(), part.getValue()))
            .toList();
  }
}
