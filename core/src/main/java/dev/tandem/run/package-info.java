/** One run, whatever its back end: its plan, its consistent snapshots and its result. */
@NullMarked
package dev.tandem.run;

import org.jspecify.annotations.NullMarked;
