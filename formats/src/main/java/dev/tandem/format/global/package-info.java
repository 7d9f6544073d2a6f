/**
 * The cost functions that .wcsp and .cfn name by a keyword, as expressions.
 *
 * <p>A function works on the indices of values, except that {@code alldiff} and {@code gcc} compare
 * their names. There, an index in the parameters means the name that it has in the first variable
 * with so many values. A result that reaches the bound is forbidden. Parameters are listed below in
 * the order of .wcsp, where a list in brackets starts with its length unless it has one entry for
 * each variable. In .cfn they are fields of {@code params} under these names. When maximising, the
 * cost of a violation is written as a negative number.
 *
 * <p>The {@code metric} of a function that starts with w is {@code hard}, {@code lin} or {@code
 * quad}. A missed target then costs {@code cost} once, times the gap, or times the square of the
 * gap. The gap is the least change of the number that would meet the target. The {@code comparator}
 * is {@code ==}, {@code !=}, {@code <}, {@code <=}, {@code >} or {@code >=}.
 *
 * <ul>
 *   <li>{@code wsum}: {@code metric cost comparator to}. The sum of the values is compared with
 *       {@code to}.
 *   <li>{@code wvarsum}: {@code metric cost comparator}. The sum of the other values is compared
 *       with the last.
 *   <li>{@code woverlap}: {@code metric cost comparator to}. It counts the places where the scope's
 *       two halves have the same value other than 0.
 *   <li>{@code knapsack}: {@code capacity [weights]}. The variables are 0 or 1, and their weighted
 *       sum must reach {@code capacity}. Weights may be negative.
 *   <li>{@code knapsackv}: {@code capacity [weightedvalues]}. The same holds for rows of a
 *       variable, a value and a weight.
 *   <li>{@code knapsackp}: {@code capacity}, and for each variable a list of values and weights.
 *       The same holds. Only .wcsp has it.
 *   <li>{@code knapsackc}: those of {@code knapsackp} or of {@code knapsack}, and a list of lists
 *       of variables and values. Also, at most one pair of each list may hold. Only .wcsp has it.
 *   <li>{@code clique}: {@code rhs}, and for each variable a list of {@code values}. At most {@code
 *       rhs} variables may take a value of their list.
 *   <li>{@code wdiverse}, {@code whdiverse}, {@code wtdiverse}: {@code distance [values]}. At least
 *       {@code distance} variables must differ from their given value.
 *   <li>{@code salldiff}, {@code salldiffdp}: {@code metric cost}. {@code var} charges each
 *       variable that must change, and {@code dec} or {@code decbi} each equal pair.
 *   <li>{@code salldiffkp}: {@code hard cost}. All values must differ.
 *   <li>{@code alldiff}: {@code [exceptedvalues] [deltacosts]}. All values must differ, but for the
 *       excepted ones.
 *   <li>{@code walldiff}: {@code metric cost}. Each value has the target of being taken at most
 *       once.
 *   <li>{@code samong}, {@code samongdp}: {@code var cost min max [values]}. It charges each
 *       variable too few or too many that takes one of the values.
 *   <li>{@code wamong}: {@code metric cost [values] min max}. The target is from {@code min} to
 *       {@code max} such variables.
 *   <li>{@code wvaramong}: {@code hard cost [values]}. The last variable should be the number of
 *       the others that take one of the values.
 *   <li>{@code wgcc}: {@code metric cost [bounds]}. Each row of {@code bounds} is a value, and the
 *       least and most times that it should be taken.
 *   <li>{@code sgcc}: {@code metric cost [bounds]}. {@code var} charges the greater of all
 *       shortages and all excesses, and {@code dec} their sum. Under {@code wdec}, each row ends
 *       with its own two costs for them.
 *   <li>{@code sgccdp}: {@code var cost [bounds]}. It charges the sum, as toulbar2 does.
 *   <li>{@code gcc}, {@code sgcckp}: {@code [bounds] [deltacosts]}, and {@code hard cost [bounds]}.
 *       The bounds must hold.
 *   <li>{@code ssame}: {@code cost}, both lengths, {@code vars1}, {@code vars2}. It charges each
 *       variable that must change for one list to be the other reordered.
 *   <li>{@code wsame}: {@code metric cost}. Each value has the target of being taken equally often
 *       in the scope's two halves.
 *   <li>{@code wsamegcc}: {@code metric cost [bounds]}. It is {@code wsame}, and {@code wgcc} on
 *       each half.
 *   <li>{@code sregular}, {@code sregulardp}: {@code metric cost nb_states [starts] [ends]
 *       [transitions]}. {@code var} charges each change, and {@code edit} each change, insertion or
 *       deletion, that the values need for an automaton to accept them. A transition is a state, a
 *       value and a state.
 *   <li>{@code wregular}: {@code nb_states [starts] [ends] [transitions]}. Each start, end and
 *       transition ends with a cost. The best path that spells the values counts, and values
 *       without one are forbidden.
 *   <li>{@code smaxdp}, {@code max}: {@code defaultcost [tuples]}. Rows give a variable, a value
 *       and a cost. Only the worst cost among the variables counts.
 *   <li>{@code >=}, {@code >}, {@code <=}, {@code <}, {@code =}: {@code cst delta}. It compares x
 *       with y + {@code cst}. The gap is the cost, and a gap above {@code delta} is forbidden.
 *   <li>{@code disj}: {@code cstx csty cost}. Two tasks of these lengths start at x and y, and cost
 *       that if they overlap.
 *   <li>{@code sdisj}: {@code cstx csty xmax ymax wx wy}. The tasks must not overlap, but one that
 *       starts at its {@code max} is dropped at its cost.
 * </ul>
 *
 * <p>The comparisons, {@code disj} and {@code sdisj} take their parameters as a plain list in .cfn,
 * and only when minimising.
 */
@NullMarked
package dev.tandem.format.global;

import org.jspecify.annotations.NullMarked;
