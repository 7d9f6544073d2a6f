/** What {@code anneal} and {@code auto} share of simulated annealing in colour order. */
@NullMarked
package dev.tandem.toolkit.annealing;

import org.jspecify.annotations.NullMarked;
