/** Writes files so that a crash or a full disk never leaves half of one. */
@NullMarked
package dev.tandem.disk;

import org.jspecify.annotations.NullMarked;
