/** Distributed Ordered Colour Selection, which the latency-aware algorithms share. */
@NullMarked
package dev.tandem.toolkit.coloring;

import org.jspecify.annotations.NullMarked;
