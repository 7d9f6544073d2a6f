/** Charts of runs and studies, drawn as SVG. */
@NullMarked
package dev.tandem.figure;

import org.jspecify.annotations.NullMarked;
