/**
 * LAMDLS-ROpt, from section 4 of Rachmut, Zivan and Yeoh (CP 2024).
 *
 * <p>The paper gives a sketch, and these choices are ours. Mediators search their whole region, so
 * chance is not needed to reach every group, and the graph is coloured once. Only the docsIds are
 * drawn anew each round. A mediator's rank is its colour, docsId and index. An agent claims the
 * lowest rank that invited it, and a mediator makes do with those that joined. A group that is not
 * first moves after the earlier ones, with values chosen afresh.
 *
 * <p>It is monotone. An agent joins one group a round, so groups are disjoint and their ranks
 * differ. Take a member and a neighbour outside its group. If the neighbour claimed a lower rank,
 * it has moved and announced before the member reports. If it claimed a higher one, it waits for
 * the member's announcement. If it claimed none, it does not move, and it cannot join a group of
 * the next round without the member's next claim. So from the reports to the commit, everything
 * around the group stands still, and the mediator's gain is the true change of the total.
 *
 * <p>It cannot deadlock. Report, invite and claim each wait only for the step before. Among the
 * groups that have not yet been served, take the one of lowest rank. Its members wait only for
 * groups of lower rank, so each answers, and the mediator serves the group whatever its own part in
 * another.
 *
 * <p>It ends k-opt. If any group can improve, some mediator invites one. The lowest-ranked such
 * mediator in a component is joined by all that it invited, and nothing around them has moved, so
 * it improves the total.
 */
@NullMarked
package dev.tandem.algorithm.lamdlsropt;

import org.jspecify.annotations.NullMarked;
