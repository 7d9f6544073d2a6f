/** Distributed Guided Local Search, of Deng, Wang and An (2026). */
@NullMarked
package dev.tandem.algorithm.dgls;

import org.jspecify.annotations.NullMarked;
