/** What a problem is, and where an assignment's cost and broken constraints lie in it. */
@NullMarked
package dev.tandem.explain;

import org.jspecify.annotations.NullMarked;
