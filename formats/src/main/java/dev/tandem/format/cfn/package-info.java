/**
 * The .cfn format of toulbar2.
 *
 * <p>A variable has a list of names or a number of values. A function has a {@code scope}, and then
 * {@code costs} for every tuple with the last variable changing fastest, or a {@code defaultcost}
 * and {@code costs} for some tuples, or {@code costs} that name a later function's table, or a
 * {@code type} and {@code params}. toulbar2 1.1.1 miscounts a full table over four or more
 * variables that has negative costs; this gives the listed costs.
 */
@NullMarked
package dev.tandem.format.cfn;

import org.jspecify.annotations.NullMarked;
