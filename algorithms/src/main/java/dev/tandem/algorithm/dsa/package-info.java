/**
 * DSA, by Zhang, Wang, Xing and Wittenburg: agents move by chance, with no coordination.
 *
 * <p>The paper defines conflict for satisfaction problems. Here an agent is in conflict if one of
 * its constraints is broken, or would cost less if the agent alone took another value.
 */
@NullMarked
package dev.tandem.algorithm.dsa;

import org.jspecify.annotations.NullMarked;
