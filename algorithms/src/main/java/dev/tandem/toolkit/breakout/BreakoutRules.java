package dev.tandem.toolkit.breakout;

/**
 * One variant of the search.
 *
 * @param additive a penalty is added to a cost; otherwise it multiplies the cost by 1 + penalty
 * @param evaporation each round multiplies all penalties by it
 * @param shared all the agents of a constraint make the raise that any of them picks
 */
record BreakoutRules(
    boolean additive,
    PenaltyScope scope,
    Violation violation,
    double evaporation,
    boolean shared) {}
