package dev.tandem.format.pydcop;

import dev.tandem.format.cost.Scope;
import dev.tandem.format.cost.TableCost;
import dev.tandem.format.cost.TupleList;
import dev.tandem.format.text.Spelling;
import dev.tandem.format.text.Words;
import dev.tandem.format.yaml.Scalars;
import dev.tandem.format.yaml.YamlNode;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Satisfiability;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads one extensional constraint, whose lines look like {@code 3: G R | G G}. */
final class TableReader {
  private final YamlNode node;
  private final Objective objective;
  private final List<String> names = new ArrayList<>();
  private final List<Symbol> symbols = new ArrayList<>();
  private final Scope scope;
  private final TupleList list;
  private final int[] values;
  private final int[] tuple;

  TableReader(YamlNode node, Objective objective, Function<YamlNode, Symbol> lookup) {
    this.node = node;
    this.objective = objective;
    for (YamlNode name : node.get("variables").items()) {
      names.add(name.text());
      symbols.add(lookup.apply(name));
    }
    List<Symbol> free = new ArrayList<>(symbols);
    free.removeIf(Symbol::isConstant);
    int[] variables = new int[free.size()];
    Arrays.setAll(variables, i -> free.get(i).variable());
    this.scope = new Scope(variables);
    int[] sizes = free.stream().distinct().mapToInt(s -> s.values().domain().size()).toArray();
    this.list = new TupleList(node.file(), sizes);
    this.values = new int[symbols.size()];
    this.tuple = new int[free.size()];
  }

  Constraint read() {
    TableCost defaultCost =
        node.find("default").map(n -> YamlCosts.value(n, objective)).orElse(null);
    List<YamlNode> groups = node.find("values").map(YamlNode::entries).orElse(List.of());
    if (groups.isEmpty() && defaultCost == null) {
      throw new InputException("a table with no values. Add 'values' or a 'default'");
    }
    boolean plainCosts = true;
    for (YamlNode group : groups) {
      TableCost cost = YamlCosts.key(group, objective);
      plainCosts &= YamlCosts.isPlainInteger(group.key());
      if (!group.isScalar()) {
        throw error(group, "write the tuples of a cost as words, as in '5: 0 1 | 1 0'");
      }
      if (group.text().isBlank()) {
        throw error(group, "the cost " + Spelling.brief(group.key()) + " has no tuples");
      }
      readTuples(group, cost);
    }
    if (!plainCosts) {
      noteEqualCosts(groups);
    }
    CostFunction table = list.build(defaultCost);
    if (new Satisfiability().forbidsAll(table)) {
      node.note(
          "unsatisfiable table",
          "constraint %s forbids every tuple, so no assignment is feasible. Give the allowed tuples a finite cost, such as 0"
              .formatted(Spelling.brief(node.key())));
    }
    return new Constraint(node.key(), scope.variables(), table);
  }

  /** To pyDCOP, 1 and 1.0 are one key of a map, and the later one replaces the earlier. */
  private void noteEqualCosts(List<YamlNode> groups) {
    Map<Double, String> keys = new HashMap<>();
    for (YamlNode group : groups) {
      if (!group.isKeyQuoted() && Scalars.resolve(group.key()) instanceof Number number) {
        String other = keys.put(number.doubleValue(), group.key());
        if (other != null) {
          group.note(
              "equal costs",
              "%s and %s are one cost. The tuples of both are read, though pyDCOP would keep only the last. Join them with |"
                  .formatted(Spelling.brief(other), Spelling.brief(group.key())));
        }
      }
    }
  }

  private void readTuples(YamlNode group, TableCost cost) {
    String text = group.text();
    for (int at = 0; at < text.length(); at++) {
      int start = at;
      int whole = symbols.size() == 1 ? loneValue(text, at) : -1;
      int count = 0;
      if (whole >= 0) {
        values[count++] = whole;
        at = tupleEnd(text, at);
      }
      while (at < text.length() && text.charAt(at) != '|') {
        if (Words.isBlank(text.charAt(at))) {
          at++;
        } else if (count == values.length) {
          throw wrongLength(group, text.substring(start, tupleEnd(text, at)));
        } else {
          at = readValue(group, text, at, count++);
        }
      }
      if (count == values.length) {
        add(cost, group.line());
      } else if (count > 0) {
        throw wrongLength(group, text.substring(start, at));
      }
    }
  }

  private static int tupleEnd(String text, int from) {
    int bar = text.indexOf('|', from);
    return bar < 0 ? text.length() : bar;
  }

  /** With one variable, a value may hold spaces and need no quotes. */
  private int loneValue(String text, int from) {
    String word = text.substring(from, tupleEnd(text, from)).strip();
    return word.isEmpty() || word.startsWith("'") ? -1 : symbols.get(0).values().indexOf(word);
  }

  /** Reads the word at {@code from} into {@code values}, and returns where it ends. */
  private int readValue(YamlNode group, String text, int from, int position) {
    DomainValues domain = symbols.get(position).values();
    char quote = text.charAt(from);
    int end = from;
    if ((quote == '\'' || quote == '"') && text.indexOf(quote, from + 1) > 0) {
      do {
        int close = text.indexOf(quote, end + 1);
        end = close < 0 ? text.length() : close + 1;
      } while (end < text.length() - 1 && text.charAt(end) == quote);
      String word = text.substring(from + 1, end - 1).replace("" + quote + quote, "" + quote);
      values[position] = domain.domain().indexOf(word);
    } else {
      while (end < text.length() && text.charAt(end) != '|' && !Words.isBlank(text.charAt(end))) {
        end++;
      }
      values[position] = domain.indexOf(text, from, end);
    }
    if (values[position] < 0) {
      String word = text.substring(from, end);
      throw error(
          group,
          "%s is outside the domain of %s%s"
              .formatted(
                  Spelling.quote(word), Spelling.brief(names.get(position)), domain.hint(word)));
    }
    return end;
  }

  private void add(TableCost cost, int line) {
    int free = 0;
    for (int i = 0; i < values.length; i++) {
      if (!symbols.get(i).isConstant()) {
        tuple[free++] = values[i];
      } else if (values[i] != symbols.get(i).fixed()) {
        return;
      }
    }
    scope.add(list, tuple, cost, line);
  }

  private InputException wrongLength(YamlNode group, String written) {
    return error(
        group,
        "the tuple %s should have %d values, one for each variable"
            .formatted(Spelling.quote(written.strip()), symbols.size()));
  }

  private InputException error(YamlNode at, String cause) {
    return at.error("constraint " + Spelling.brief(node.key()) + ": " + cause);
  }
}
