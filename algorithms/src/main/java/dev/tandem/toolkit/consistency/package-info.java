/**
 * What hard constraints imply: values that no feasible assignment has, and variables that move as
 * one.
 */
@NullMarked
package dev.tandem.toolkit.consistency;

import org.jspecify.annotations.NullMarked;
