/**
 * RODA, by Grinshpoun, Tassa, Levit and Zivan: the largest gain among adjacent groups moves.
 *
 * <p>RODA leaves open how a mediator picks a group for each round. Ours picks the best in its
 * region, which makes the most of a round. Two groups that overlap or touch cannot both win, and
 * the best one in a component always does.
 */
@NullMarked
package dev.tandem.algorithm.roda;

import org.jspecify.annotations.NullMarked;
