/**
 * DALO, by Kiekintveld, Yin, Kumar and Tambe: groups move under locks, with no common rounds.
 *
 * <p>These choices are ours. Only agents that would change, and their neighbours, are locked. The
 * back-off doubles with each failure, until something in the region moves, so a window that is too
 * short makes the search slow but does not stop it from converging. Values and reports are
 * numbered, and a lock is freed only after it was answered, so it is monotone when messages
 * overtake. The window and the back-off were tuned under {@code uniform:10ms}. A round is one look
 * of a mediator at its region: a bid, or an idle window.
 */
@NullMarked
package dev.tandem.algorithm.dalo;

import org.jspecify.annotations.NullMarked;
