/** The YAML format of pyDCOP. */
@NullMarked
package dev.tandem.format.pydcop;

import org.jspecify.annotations.NullMarked;
