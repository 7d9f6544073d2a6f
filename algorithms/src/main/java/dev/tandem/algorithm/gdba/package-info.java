/** The Generalized Distributed Breakout Algorithm, of Okamoto, Zivan and Nahon (2016). */
@NullMarked
package dev.tandem.algorithm.gdba;

import org.jspecify.annotations.NullMarked;
