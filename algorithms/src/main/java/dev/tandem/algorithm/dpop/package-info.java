/**
 * DPOP, by Petcu and Faltings: tables go up a pseudo-tree, and values come down.
 *
 * <p>A leader is elected, and polls its component over a {@link
 * dev.tandem.algorithm.dpop.CommandTree}. Under its {@link dev.tandem.algorithm.dpop.OrderSearch},
 * each agent's {@link dev.tandem.algorithm.dpop.Eliminator} takes part in a few elimination orders,
 * on the graph alone. The best one is the pseudo-tree, in which each agent's {@link
 * dev.tandem.algorithm.dpop.Bucket} then joins the tables. The leader sees only totals, and in the
 * end the optimal values.
 *
 * <p>An eliminated variable relays its neighbours' messages, so a parent need not share a
 * constraint with its child. A cell is charged one logic operation for each of the agent's values
 * in each function that it adds. A seed gives one pseudo-tree and one assignment, under any delay
 * and any bound on memory.
 */
@NullMarked
package dev.tandem.algorithm.dpop;

import org.jspecify.annotations.NullMarked;
