/** Holds a node's messages for as long as the emulated network says, behind gRPC interceptors. */
@NullMarked
package dev.tandem.shim;

import org.jspecify.annotations.NullMarked;
