/** DIMACS and METIS graphs and lists of edges, as colouring problems. */
@NullMarked
package dev.tandem.format.dimacs;

import org.jspecify.annotations.NullMarked;
