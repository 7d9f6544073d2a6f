package dev.tandem.toolkit.annealing;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apiguardian.api.API;

/** Draws from a Boltzmann distribution, the same on every JVM. */
@API(status = INTERNAL)
public final class HeatBath {
  private static final int STEPS_PER_UNIT = 64;

  /** e<sup>-x</sup> in small steps. Beyond the last, a value is as good as never drawn. */
  private static final double[] WEIGHTS = new double[20 * STEPS_PER_UNIT];

  static {
    Arrays.setAll(WEIGHTS, step -> StrictMath.exp(-(double) step / STEPS_PER_UNIT));
  }

  private HeatBath() {}

  /** So far along a geometric schedule. */
  public static double between(double from, double to, double share) {
    return from * StrictMath.pow(to / from, share);
  }

  /**
   * Liu's Metropolised Gibbs step: it proposes only values other than the current one, which keeps
   * the distribution and leaves a value sooner.
   *
   * @param energies of each value, over the temperature; overwritten
   * @param lowest the least of them
   */
  public static int draw(double[] energies, double lowest, int current, SplittableRandom random) {
    double own = weight(energies[current] - lowest);
    double others = 0;
    energies[current] = Double.POSITIVE_INFINITY;
    for (int x = 0; x < energies.length; x++) {
      energies[x] = weight(energies[x] - lowest);
      others += energies[x];
    }
    double point = random.nextDouble() * others;
    for (int x = 0; x < energies.length; x++) {
      point -= energies[x];
      if (point < 0) {
        return random.nextDouble() * (others - energies[x] + own) < others ? x : current;
      }
    }
    return current;
  }

  private static double weight(double energy) {
    int step = (int) (energy * STEPS_PER_UNIT + 0.5);
    return step < WEIGHTS.length ? WEIGHTS[step] : 0;
  }
}
