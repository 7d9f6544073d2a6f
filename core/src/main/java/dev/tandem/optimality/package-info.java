/** Checks that an assignment is k-opt, one connected component at a time. */
@NullMarked
package dev.tandem.optimality;

import org.jspecify.annotations.NullMarked;
