/**
 * Addresses, and two-way streams with flow control. gRPC provides the real ones; tests provide them
 * in virtual time.
 */
@NullMarked
package dev.tandem.stream;

import org.jspecify.annotations.NullMarked;
