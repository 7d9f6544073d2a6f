/**
 * The owners' method of {@code auto}. A <i>planner</i> replans a row of tied variables at once, as
 * a shortest path through a decision diagram of its own rules. The <i>keeper</i> of each shared
 * constraint holds its load, and steers the planners with a price.
 */
@NullMarked
package dev.tandem.algorithm.auto.owners;

import org.jspecify.annotations.NullMarked;
