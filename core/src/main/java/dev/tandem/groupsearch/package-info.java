/**
 * Finds the best joint move among connected groups of agents. Mediators search with it, and the
 * orchestrator checks k-optimality with it.
 */
@NullMarked
package dev.tandem.groupsearch;

import org.jspecify.annotations.NullMarked;
