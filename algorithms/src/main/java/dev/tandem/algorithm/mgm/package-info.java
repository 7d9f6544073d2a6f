/** MGM, by Maheswaran, Pearce and Tambe: the largest gain in a neighbourhood moves. */
@NullMarked
package dev.tandem.algorithm.mgm;

import org.jspecify.annotations.NullMarked;
