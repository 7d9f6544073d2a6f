/** The stored forms of runs and studies, written and read back. Nothing here draws. */
@NullMarked
package dev.tandem.store;

import org.jspecify.annotations.NullMarked;
