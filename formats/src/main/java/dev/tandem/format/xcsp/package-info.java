/**
 * XCSP 2.0 and 2.1, with the dialects of FRODO and DCOPSolver.
 *
 * <p>A cost in a relation holds for the tuples after it. A relation stands apart from any domain,
 * so a tuple outside a constraint's domains is skipped there. A domain with only {@code nbValues}
 * counts from 1, or from 0 if some tuple in the file holds a 0. {@code element} counts from 1.
 */
@NullMarked
package dev.tandem.format.xcsp;

import org.jspecify.annotations.NullMarked;
