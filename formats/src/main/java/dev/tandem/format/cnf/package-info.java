/** Plain and weighted CNF, as MaxSAT problems. */
@NullMarked
package dev.tandem.format.cnf;

import org.jspecify.annotations.NullMarked;
