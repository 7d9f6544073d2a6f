/** MGM-2, by Maheswaran, Pearce and Tambe (2004). */
@NullMarked
package dev.tandem.algorithm.mgm2;

import org.jspecify.annotations.NullMarked;
