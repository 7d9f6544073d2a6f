/**
 * The emulated network: models of delay, loss and bandwidth, and the graph that gives them to
 * links. Amounts are <i>ticks</i>: nanoseconds, or logic operations on the simulator's NCLO clock.
 */
@NullMarked
package dev.tandem.delay;

import org.jspecify.annotations.NullMarked;
