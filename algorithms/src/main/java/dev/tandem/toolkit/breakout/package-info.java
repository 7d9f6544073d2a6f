/**
 * What GDBA and DGLS share: the rounds of MGM on penalised costs, and penalties that take memory
 * only where they were raised.
 *
 * <p>The papers treat binary constraints with costs of zero or more. Here unary and wider
 * constraints have penalties too, a constraint with negative costs or utilities is shifted until
 * its best tuple costs zero, and a broken hard constraint is always picked. Penalised costs are
 * doubles, so they can lose small costs beside a hard constraint's, but results are exact. A
 * recovery starts again with no penalties.
 */
@NullMarked
package dev.tandem.toolkit.breakout;

import org.jspecify.annotations.NullMarked;
