/** A proved lower bound on a component's score, from messages between neighbours. */
@NullMarked
package dev.tandem.toolkit.bound;

import org.jspecify.annotations.NullMarked;
