/** How the agents of a connected component elect a root, and agree on the best assignment. */
@NullMarked
package dev.tandem.toolkit.treepoll;

import org.jspecify.annotations.NullMarked;
