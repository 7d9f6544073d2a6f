/** The picocli commands. They read flags and print; the work is done elsewhere. */
@NullMarked
package dev.tandem.cli;

import org.jspecify.annotations.NullMarked;
