/** How the agents of a connected component agree on the best of several assignments. */
@NullMarked
package dev.tandem.toolkit.treepoll;

import org.jspecify.annotations.NullMarked;
