/**
 * Translates Python into a flat expression, for all values of the variables at once, so that a
 * constraint on very many tuples needs no table. What has no such form is an {@code
 * InputException}, and is left to the interpreter.
 *
 * <p>Besides arithmetic and conditions, it translates collections with constant slices, unless one
 * is changed while it is also kept under another name; ranges of constants; a {@code while} whose
 * test depends on no variable; functions and source files; and any part that gives a number or a
 * string from a single variable of up to 1,000 values. Unlike in CPython, a whole float may stand
 * for an int, and an error in a value that is never used is no error. The interpreter checks the
 * translation of a body on up to 128 tuples, and is used in its place if they disagree.
 */
@NullMarked
package dev.tandem.format.python.symbolic;

import org.jspecify.annotations.NullMarked;
