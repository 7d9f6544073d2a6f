/**
 * Finds out what kind of problem each component is, and solves it by the method that suits it.
 *
 * <p>At the root, {@code Director} goes from {@code Phase} to phase, and {@code Portfolio} steers
 * the replicas. At every agent, {@code Tasks} carries out the orders, and {@code ReplicaSearch}
 * sweeps.
 */
@NullMarked
package dev.tandem.algorithm.auto;

import org.jspecify.annotations.NullMarked;
