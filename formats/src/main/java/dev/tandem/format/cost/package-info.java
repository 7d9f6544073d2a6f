/** Between costs as files spell them and exact cost functions, for every format. */
@NullMarked
package dev.tandem.format.cost;

import org.jspecify.annotations.NullMarked;
