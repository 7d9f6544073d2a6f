/** An agent's constraints, taken apart into the tables and sums that inference and search use. */
@NullMarked
package dev.tandem.algorithm.auto.structure;

import org.jspecify.annotations.NullMarked;
