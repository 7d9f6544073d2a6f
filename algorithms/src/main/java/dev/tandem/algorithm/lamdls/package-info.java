/** LAMDLS, by Rachmut, Zivan and Yeoh: lone moves in a fixed colour order. */
@NullMarked
package dev.tandem.algorithm.lamdls;

import org.jspecify.annotations.NullMarked;
