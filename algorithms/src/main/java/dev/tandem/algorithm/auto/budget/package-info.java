/** How long each of {@code auto}'s methods may search. */
@NullMarked
package dev.tandem.algorithm.auto.budget;

import org.jspecify.annotations.NullMarked;
