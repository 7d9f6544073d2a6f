/**
 * Simulated annealing of many replicas at once, in DOCS colour order, with a 2-opt finish.
 *
 * <p>Under latency a wide message costs no more than a narrow one, so each carries an agent's value
 * in every replica. Large components get more sweeps, and costly ones fewer replicas. While no
 * replica is feasible, cooling starts again, twice as slowly, up to three times, so an infeasible
 * problem takes 15 times as long.
 */
@NullMarked
package dev.tandem.algorithm.anneal;

import org.jspecify.annotations.NullMarked;
