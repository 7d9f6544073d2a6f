package dev.tandem.algorithm.auto;

import static dev.tandem.toolkit.annealing.HeatBath.between;

/**
 * How freely a replica moves.
 *
 * @param coldness the energy of a unit of cost, which is one over the temperature
 * @param hardness the energy of a violation that has gained no weight
 */
record Heat(double coldness, double hardness) {
  /** So far along the geometric path to another heat. */
  Heat towards(Heat other, double share) {
    return new Heat(
        between(coldness, other.coldness, share), between(hardness, other.hardness, share));
  }
}
