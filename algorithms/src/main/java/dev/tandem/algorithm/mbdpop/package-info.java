/**
 * MB-DPOP, by Petcu and Faltings: DPOP within a bound on memory. Its agents are DPOP's, which send
 * a table that is over the bound in slices, one for each combination of its cut variables.
 */
@NullMarked
package dev.tandem.algorithm.mbdpop;

import org.jspecify.annotations.NullMarked;
