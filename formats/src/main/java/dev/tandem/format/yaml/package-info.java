/** YAML as a tree that knows its lines, for problems, plans and network files alike. */
@NullMarked
package dev.tandem.format.yaml;

import org.jspecify.annotations.NullMarked;
