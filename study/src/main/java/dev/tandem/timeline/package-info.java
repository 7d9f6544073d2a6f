/** Lays a run's trace out in time, finds its critical path, and writes it as Chrome trace JSON. */
@NullMarked
package dev.tandem.timeline;

import org.jspecify.annotations.NullMarked;
