/** Markov and Bayes networks in the UAI format, whose optimum is the most probable assignment. */
@NullMarked
package dev.tandem.format.uai;

import org.jspecify.annotations.NullMarked;
