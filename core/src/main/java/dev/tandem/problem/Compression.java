package dev.tandem.problem;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.math.BigInteger;
import org.apiguardian.api.API;

/**
 * Closes the gap between huge penalties and small costs, so that both fit a score. Each cost is a
 * whole number of penalties and a rest. All the rests together are less than half a penalty, and
 * less than half its weight. So counting a penalty as its weight keeps the order of any two totals,
 * and a total can be read back exactly.
 *
 * @param penalty a whole cost; 0 if nothing is compressed
 * @param weight the score of one penalty
 */
@API(status = INTERNAL)
public record Compression(long penalty, long weight) {
  public static final Compression NONE = new Compression(0, 0);

  public boolean isNone() {
    return penalty == 0;
  }

  /** The nearest whole number of penalties to a cost with so many decimals. */
  long penaltiesIn(long cost, int scale) {
    long whole = scale > Tabulation.MOST_PLACES ? 0 : cost / Rounding.rescale(1, 0, scale);
    return (whole + Long.signum(whole) * (penalty / 2)) / penalty;
  }

  /** What those penalties leave of the cost, in its own units. */
  long restOf(long cost, int scale) {
    return cost - Rounding.rescale(penaltiesIn(cost, scale) * penalty, 0, scale);
  }

  /** The score of a cost. A bound that lies in a gap between costs keeps its order among them. */
  long score(long cost, int from, int to) {
    long most = weight / 2;
    long rest = restOf(cost, from);
    for (int places = from; places < to; places++) {
      rest = Math.abs(rest) > most / 10 ? Long.signum(rest) * most : rest * 10;
    }
    return penaltiesIn(cost, from) * weight + Math.max(-most, Math.min(most, rest));
  }

  long compress(BigInteger units, int scale) {
    return isNone()
        ? units.longValueExact()
        : exchange(units, penaltyAt(scale), BigInteger.valueOf(weight)).longValue();
  }

  BigInteger expand(long score, int scale) {
    BigInteger units = BigInteger.valueOf(score);
    return isNone() ? units : exchange(units, BigInteger.valueOf(weight), penaltyAt(scale));
  }

  BigInteger penaltyAt(int scale) {
    return BigInteger.TEN.pow(scale).multiply(BigInteger.valueOf(penalty));
  }

  /** Replaces the nearest multiple of one number by that multiple of another. */
  private static BigInteger exchange(BigInteger total, BigInteger from, BigInteger to) {
    BigInteger half = from.shiftRight(1);
    BigInteger count = (total.signum() < 0 ? total.subtract(half) : total.add(half)).divide(from);
    return total.add(count.multiply(to.subtract(from)));
  }
}
