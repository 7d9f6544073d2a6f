/**
 * {@code auto}'s method for job shops: tabu search on the blocks of the critical path (Nowicki and
 * Smutnicki, 1996). Owners hold their precedences, keepers hold the machines' orders, and heads and
 * tails travel between them. A director takes the best of the keepers' offers.
 */
@NullMarked
package dev.tandem.algorithm.auto.shop;

import org.jspecify.annotations.NullMarked;
