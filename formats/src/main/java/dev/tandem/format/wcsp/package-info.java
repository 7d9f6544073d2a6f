/**
 * The .wcsp format of toulbar2.
 *
 * <p>The header gives a name, the number of variables, the largest domain size, the number of
 * functions and the upper bound. The domain sizes follow. A function is its arity, its variables, a
 * default cost, the number of tuples, and then each tuple with its cost. A default of -1 introduces
 * a global function, and an arity of 0 a constant. A negative arity shares the table, and a later
 * function reuses the nth shared table by giving -n tuples. A negative domain size is toulbar2's
 * interval, and has the same values as the positive size.
 */
@NullMarked
package dev.tandem.format.wcsp;

import org.jspecify.annotations.NullMarked;
