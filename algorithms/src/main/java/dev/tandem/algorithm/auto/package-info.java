/** Finds out what kind of problem each component is, and solves it by the method that suits it. */
@NullMarked
package dev.tandem.algorithm.auto;

import org.jspecify.annotations.NullMarked;
