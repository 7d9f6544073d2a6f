/**
 * What every built-in algorithm shares: its service entry, the agent with no neighbours, and rounds
 * that bear loss.
 */
@NullMarked
package dev.tandem.toolkit.base;

import org.jspecify.annotations.NullMarked;
