/** Network files: the constrained communication graph. docs/networks.md describes them. */
@NullMarked
package dev.tandem.format.network;

import org.jspecify.annotations.NullMarked;
