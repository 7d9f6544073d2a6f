/** Shares a problem's owners among nodes. */
@NullMarked
package dev.tandem.placement;

import org.jspecify.annotations.NullMarked;
