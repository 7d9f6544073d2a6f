/** Means, tests and rankings over a study's stored runs, and the CSV files that hold them. */
@NullMarked
package dev.tandem.statistics;

import org.jspecify.annotations.NullMarked;
