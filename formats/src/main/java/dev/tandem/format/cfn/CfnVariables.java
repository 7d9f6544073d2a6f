package dev.tandem.format.cfn;

import dev.tandem.format.cost.TableCost;
import dev.tandem.format.global.GlobalArguments;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.Words;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Limits;
import dev.tandem.problem.ProblemBuilder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The variables of a .cfn file. The rest of it calls them and their values by name or by index. */
final class CfnVariables {
  private final List<String> names = new ArrayList<>();
  private final List<Domain> domains = new ArrayList<>();
  private final Map<String, Integer> indices = new HashMap<>();

  /** By their size or their list of names, so that equal domains are kept once. */
  private final Map<Object, Domain> distinct = new HashMap<>();

  void read(CfnTokens tokens, ProblemBuilder problem) throws IOException {
    tokens.open("the variables");
    while (!tokens.closes()) {
      Limits.VARIABLES.check(names.size() + 1L);
      boolean named = tokens.atWord() && !TableCost.isNumber(tokens.peekWord());
      String name = named ? tokens.word("a name") : "x" + names.size();
      Domain domain = tokens.atOpen() ? listedDomain(tokens) : countedDomain(tokens);
      problem.variable(name, domain);
      indices.put(name, names.size());
      names.add(name);
      domains.add(domain);
    }
  }

  private Domain countedDomain(CfnTokens tokens) throws IOException {
    long stated = Words.integer(tokens.word("a domain"), "the size of a domain");
    // A negative size asks toulbar2 to keep only the bounds of the same values.
    long size = Math.abs(Math.max(-Long.MAX_VALUE, stated));
    Limits.DOMAIN.check(size);
    return distinct.computeIfAbsent(size, unused -> Domain.range(0, size - 1));
  }

  private Domain listedDomain(CfnTokens tokens) throws IOException {
    List<String> values = new ArrayList<>();
    tokens.open("a domain");
    while (!tokens.closes()) {
      values.add(tokens.word("the name of a value"));
      Limits.DOMAIN.check(values.size());
    }
    return distinct.computeIfAbsent(values, unused -> Domain.of(values));
  }

  List<Domain> domains() {
    return domains;
  }

  String name(int variable) {
    return names.get(variable);
  }

  int size(int variable) {
    return domains.get(variable).size();
  }

  private static boolean isIndex(String word) {
    return !word.isEmpty()
        && word.length() < 10
        && word.chars().allMatch(c -> c >= '0' && c <= '9');
  }

  int variable(String word) {
    if (isIndex(word) && Integer.parseInt(word) < names.size()) {
      return Integer.parseInt(word);
    }
    Integer index = indices.get(word);
    if (index == null) {
      throw new InputException(
          Spelling.quote(word) + " is not a variable" + Spelling.hint(word, names));
    }
    return index;
  }

  /** The index that a word stands for in a variable's domain, which a number may lie beyond. */
  int value(String word, int variable) {
    int named = domains.get(variable).indexOf(word);
    int index = isIndex(word) ? Integer.parseInt(word) : named;
    if (index < 0) {
      throw outside(word, variable);
    }
    if (named >= 0 && named != index && index < size(variable)) {
      throw new InputException(
          "%s could be the name or the index of a value of %s. Start names with a letter"
              .formatted(Spelling.quote(word), Spelling.brief(name(variable))));
    }
    return named >= 0 ? named : index;
  }

  /** The name of the value that a word stands for in the first of some variables that has it. */
  String valueName(String word, int[] among) {
    for (int variable : among) {
      Domain domain = domains.get(variable);
      if (domain.indexOf(word) >= 0 || (isIndex(word) && Integer.parseInt(word) < domain.size())) {
        int index = value(word, variable);
        return domain.isRange() ? GlobalArguments.unnamed(index) : domain.value(index).toString();
      }
    }
    return GlobalArguments.unnamed(value(word, among[0]));
  }

  InputException outside(String word, int variable) {
    return new InputException(
        Spelling.quote(word) + " is outside the domain of " + Spelling.brief(name(variable)));
  }
}
