package dev.tandem.algorithm.anneal;

import dev.tandem.problem.Scoring;
import dev.tandem.toolkit.annealing.HeatBath;
import java.util.SplittableRandom;

/** Draws a value from the Boltzmann distribution of an agent's scores, the same on every JVM. */
final class BoltzmannSampler {
  private final Scoring scoring;
  private final double[] energies;

  BoltzmannSampler(Scoring scoring, int size) {
    this.scoring = scoring;
    this.energies = new double[size];
  }

  Scoring scoring() {
    return scoring;
  }

  /** The broken hard constraints in the score of any set of constraints. */
  static long violations(long score, Scoring scoring) {
    long above = score - scoring.floor();
    return above < scoring.hardWeight() ? 0 : above / scoring.hardWeight();
  }

  /** The first value with the lowest score; the current one unless another is strictly better. */
  static int best(long[] scores, int current) {
    int best = current;
    for (int x = 0; x < scores.length; x++) {
      best = scores[x] < scores[best] ? x : best;
    }
    return best;
  }

  int draw(long[] scores, int current, double coldness, double hardness, SplittableRandom random) {
    long ownViolations = violations(scores[current], scoring);
    double lowest = 0;
    for (int x = 0; x < energies.length; x++) {
      long more = violations(scores[x], scoring) - ownViolations;
      // Differences first: a double cannot hold a small cost beside a huge one.
      long dearer = scores[x] - scores[current] - more * scoring.hardWeight();
      energies[x] = dearer * coldness + more * hardness;
      lowest = energies[x] < lowest ? energies[x] : lowest;
    }
    return HeatBath.draw(energies, lowest, current, random);
  }
}
