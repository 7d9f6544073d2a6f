/** Python's text as a tree. The translator and the interpreter both start from here. */
@NullMarked
package dev.tandem.format.python.syntax;

import org.jspecify.annotations.NullMarked;
