/** Problem and assignment files, in and out. Each format has a package below this one. */
@NullMarked
package dev.tandem.format;

import org.jspecify.annotations.NullMarked;
