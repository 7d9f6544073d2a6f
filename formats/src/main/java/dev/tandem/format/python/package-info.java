/**
 * The Python of pyDCOP files, to and from cost functions. It is translated into a formula where
 * that can be done, and otherwise interpreted for each tuple. No code is ever run.
 */
@NullMarked
package dev.tandem.format.python;

import org.jspecify.annotations.NullMarked;
