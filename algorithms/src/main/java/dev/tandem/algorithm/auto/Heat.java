package dev.tandem.algorithm.auto;

/**
 * How freely a replica moves.
 *
 * @param coldness the energy of a unit of cost, which is one over the temperature
 * @param hardness the energy of a violation that has gained no weight
 */
record Heat(double coldness, double hardness) {}
