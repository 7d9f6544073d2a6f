package dev.tandem.format.pydcop;

/**
 * What a name in a constraint stands for.
 *
 * @param variable the variable's index, or -1 for a constant
 * @param fixed the index of a constant's value
 */
record Symbol(DomainValues values, int variable, int fixed) {
  boolean isConstant() {
    return variable < 0;
  }
}
