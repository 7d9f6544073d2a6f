/** Files as people save them: compression, encodings, line ends, limits and places in errors. */
@NullMarked
package dev.tandem.format.text;

import org.jspecify.annotations.NullMarked;
