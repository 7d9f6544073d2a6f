package dev.tandem.format.pydcop;

import dev.tandem.format.python.PythonPrinter;
import dev.tandem.problem.Domain;
import java.util.IdentityHashMap;
import java.util.Map;

/**
 * Finds a variable by a word in a text. It is a few flat arrays, because in a large file a map of
 * objects spends most of the load waiting for memory.
 */
final class VariableIndex {
  private static final int MOST_PROBES = 64;

  /** Returned for a word that the index cannot decide. */
  static final int UNSURE = -2;

  /** Open-addressed: a variable's number plus one, or zero where empty. */
  private final int[] slots;

  /** For each variable, where its name starts in {@link #names}, and its domain's number. */
  private final int[] facts;

  private final String names;

  /** Leaves out constants, and names that mean something else to Python. */
  VariableIndex(Map<String, Symbol> symbols) {
    slots = new int[4 * Integer.highestOneBit(symbols.size() + 1)];
    facts = new int[2 * symbols.size() + 1];
    StringBuilder joined = new StringBuilder();
    IdentityHashMap<Domain, Integer> domains = new IdentityHashMap<>();
    int variable = 0;
    for (Map.Entry<String, Symbol> entry : symbols.entrySet()) {
      String name = entry.getKey();
      Symbol symbol = entry.getValue();
      if (!symbol.isConstant() && isOrdinary(name)) {
        enter(name.hashCode(), variable);
      }
      facts[2 * variable + 1] =
          domains.computeIfAbsent(symbol.values().domain(), d -> domains.size());
      facts[2 * ++variable] = joined.append(name).length();
    }
    names = joined.toString();
  }

  /** No word that Python reserves ends in a digit, so most names need no closer look. */
  private static boolean isOrdinary(String name) {
    return (!name.isEmpty() && Character.isDigit(name.charAt(name.length() - 1)))
        || PythonPrinter.canName(name);
  }

  private int slot(int hash, int probe) {
    int spread = (hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(slots.length - 1);
    return (spread + probe) & (slots.length - 1);
  }

  private void enter(int hash, int variable) {
    for (int probe = 0; probe < MOST_PROBES; probe++) {
      if (slots[slot(hash, probe)] == 0) {
        slots[slot(hash, probe)] = variable + 1;
        return;
      }
    }
  }

  /** The number of the variable that part of a text names, or -1, or {@link #UNSURE}. */
  int find(String text, int from, int to) {
    int hash = 0;
    for (int i = from; i < to; i++) {
      hash = 31 * hash + text.charAt(i);
    }
    for (int probe = 0; probe < MOST_PROBES; probe++) {
      int variable = slots[slot(hash, probe)] - 1;
      if (variable < 0) {
        return -1;
      }
      int start = facts[2 * variable];
      if (facts[2 * variable + 2] - start == to - from
          && names.regionMatches(start, text, from, to - from)) {
        return variable;
      }
    }
    return UNSURE;
  }

  /** A number that is the same for variables with the same domain. */
  int domain(int variable) {
    return facts[2 * variable + 1];
  }
}
