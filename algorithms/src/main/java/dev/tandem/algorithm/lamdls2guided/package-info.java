/**
 * Monotone 2-opt search in which gains, and not chance, decide the pairs and their order.
 *
 * <p>The highest bid waits for nobody and keeps its gain, so every round improves until the
 * assignment is 2-opt. Round 1 is a sweep of lone moves in a seeded order, and rounds 2 and 3 bid
 * lone moves only.
 */
@NullMarked
package dev.tandem.algorithm.lamdls2guided;

import org.jspecify.annotations.NullMarked;
