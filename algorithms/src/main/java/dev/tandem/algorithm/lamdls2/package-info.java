/**
 * LAMDLS-2, by Rachmut, Zivan and Yeoh (CP 2024). Line numbers cite their algorithms.
 *
 * <p>Neighbours have different colours and act in colour order, so no two move at once unless they
 * are a pair. Every wait is for an agent that comes earlier in one total order, so there is no
 * deadlock. Where the paper leaves a choice:
 *
 * <ul>
 *   <li>Messages carry their round, and early ones are kept. A reply is also the value message, so
 *       neither can overtake the other.
 *   <li>Equal docsIds go by agent index, and the next docsId rides on the message that ends the
 *       step.
 *   <li>An offer holds the sender's local cost for each value, not its constraints. The receiver
 *       counts shared constraints once, whatever their arity.
 * </ul>
 *
 * <p>A greedy opening gives up a good start, and is made again after a recovery, so the result can
 * then be worse than an earlier snapshot. With it, a seed gives one assignment under any delay only
 * once the run has converged.
 */
@NullMarked
package dev.tandem.algorithm.lamdls2;

import org.jspecify.annotations.NullMarked;
