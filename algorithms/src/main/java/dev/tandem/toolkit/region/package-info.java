/**
 * What the region-optimal algorithms share: learning a region, relaying messages in it, and
 * mediating for its groups.
 *
 * <p>A connected group of k agents has a member within k/2 hops of all the others, and the gains of
 * separate groups add up. So with t at least k/2, rounded down, an assignment that no mediator can
 * improve is k-opt. Messages go only to neighbours, and each hop of a relayed one counts as a
 * message.
 */
@NullMarked
package dev.tandem.toolkit.region;

import org.jspecify.annotations.NullMarked;
