package dev.tandem.answer;

import dev.tandem.problem.Variable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Puts variables in rows and columns. A row is an owner, and a column is what is left of the
 * variables' names without the owner's part, so that rows of different stretches line up.
 */
final class GridLayout {
  /** A number, a word, or a part of a word in camel case. */
  private static final Pattern WORD =
      Pattern.compile("[0-9]+|\\p{Lu}+(?!\\p{Ll})|\\p{Lu}?[\\p{L}\\p{M}&&[^\\p{Lu}]]+");

  private static final Pattern LAST_WORD =
      Pattern.compile("(.*[\\p{L}\\p{N}]]?)[^\\p{L}\\p{M}\\p{N}]+[\\p{L}\\p{M}\\p{N}]+]?");

  /** Fewer names with a common start are more likely kinds of variable than people. */
  private static final int LEAST_ROWS_BY_NAME = 3;

  private final Map<String, List<Integer>> rows;
  private final Map<Integer, String> rowsByVariable = new HashMap<>();
  private final Map<Integer, String> columnsByVariable;

  private GridLayout(Map<String, List<Integer>> rows, Map<Integer, String> columnsByVariable) {
    this.rows = rows;
    this.columnsByVariable = columnsByVariable;
    rows.forEach((row, ids) -> ids.forEach(id -> rowsByVariable.put(id, row)));
  }

  /**
   * Where no owner has two variables, the rows are the names without their last words.
   *
   * @param byOrder whether rows of one length may line up by order if their names share nothing
   */
  static Optional<GridLayout> of(List<Variable> variables, boolean byOrder) {
    Map<String, List<Integer>> rows = group(variables, Variable::owner);
    int least = 2;
    if (rows.size() == variables.size() || rows.size() == 1) {
      rows = group(variables, variable -> stem(variable.name()));
      least = LEAST_ROWS_BY_NAME;
    }
    if (rows.values().stream().filter(ids -> ids.size() > 1).count() < least) {
      return Optional.empty();
    }
    Map<String, List<Integer>> found = rows;
    return Stream.of(
            byNames(found, variables), byOrder ? byOrder(found) : Map.<Integer, String>of())
        .map(columns -> sharing(found, columns))
        .filter(layout -> 2 * layout.rowsByVariable.size() > variables.size())
        .filter(layout -> layout.rows.size() > 1)
        .findFirst();
  }

  private static Map<String, List<Integer>> group(
      List<Variable> variables, Function<Variable, String> key) {
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    for (int id = 0; id < variables.size(); id++) {
      groups.computeIfAbsent(key.apply(variables.get(id)), unused -> new ArrayList<>()).add(id);
    }
    return groups;
  }

  private static String stem(String name) {
    Matcher parts = LAST_WORD.matcher(name);
    return parts.matches() ? parts.group(1) : name;
  }

  static List<String> words(String name) {
    return WORD.matcher(name).results().map(MatchResult::group).toList();
  }

  private static Map<Integer, String> byNames(
      Map<String, List<Integer>> rows, List<Variable> variables) {
    Map<Integer, List<String>> rests = new LinkedHashMap<>();
    rows.forEach(
        (row, ids) -> {
          List<String> owner = words(row);
          List<List<String>> names =
              ids.stream().map(id -> words(variables.get(id).name())).toList();
          boolean named = names.stream().allMatch(name -> find(owner, name) >= 0);
          List<List<String>> own =
              named ? names.stream().map(name -> without(name, owner)).toList() : trimmed(names);
          IntStream.range(0, ids.size()).forEach(i -> rests.put(ids.get(i), own.get(i)));
        });
    // A word that every column has, such as "day", tells none from another.
    rests.values().removeIf(List::isEmpty);
    List<Integer> ids = List.copyOf(rests.keySet());
    List<List<String>> labels = trimmed(List.copyOf(rests.values()));
    Map<Integer, String> columns = new HashMap<>();
    IntStream.range(0, ids.size())
        .forEach(i -> columns.put(ids.get(i), String.join(" ", labels.get(i))));
    return columns;
  }

  /** Where the part first occurs, in any case, or -1. */
  private static int find(List<String> part, List<String> words) {
    return Collections.indexOfSubList(lowerCase(words), lowerCase(part));
  }

  private static List<String> lowerCase(List<String> words) {
    return words.stream().map(word -> word.toLowerCase(Locale.ROOT)).toList();
  }

  /** Without the first occurrence of the part, which must have one. */
  private static List<String> without(List<String> words, List<String> part) {
    List<String> rest = new ArrayList<>(words);
    int at = find(part, words);
    rest.subList(at, at + part.size()).clear();
    return rest;
  }

  /** Without the words that all begin or end with, though each keeps one. */
  private static List<List<String>> trimmed(List<List<String>> names) {
    if (names.size() < 2) {
      return names;
    }
    int spare = names.stream().mapToInt(List::size).min().orElseThrow() - 1;
    int head = common(names, spare, false);
    int tail = common(names, spare - head, true);
    return names.stream().map(name -> name.subList(head, name.size() - tail)).toList();
  }

  private static int common(List<List<String>> names, int most, boolean fromEnd) {
    return (int)
        IntStream.range(0, most)
            .takeWhile(
                i ->
                    names.stream()
                            .map(name -> name.get(fromEnd ? name.size() - 1 - i : i))
                            .distinct()
                            .count()
                        == 1)
            .count();
  }

  private static Map<Integer, String> byOrder(Map<String, List<Integer>> rows) {
    List<List<Integer>> several = rows.values().stream().filter(ids -> ids.size() > 1).toList();
    Map<Integer, String> columns = new HashMap<>();
    if (several.stream().map(List::size).distinct().count() == 1) {
      several.forEach(
          ids ->
              IntStream.range(0, ids.size()).forEach(i -> columns.put(ids.get(i), "#" + (i + 1))));
    }
    return columns;
  }

  /** Keeps the rows that share a column with another, if half the variables lie in such columns. */
  private static GridLayout sharing(Map<String, List<Integer>> rows, Map<Integer, String> columns) {
    Map<String, Long> uses =
        columns.values().stream().collect(Collectors.groupingBy(c -> c, Collectors.counting()));
    IntPredicate shared =
        id -> columns.containsKey(id) && uses.getOrDefault(columns.get(id), 0L) > 1;
    Map<String, List<Integer>> kept = new LinkedHashMap<>();
    if (2 * columns.keySet().stream().filter(shared::test).count() >= columns.size()) {
      rows.forEach(
          (row, ids) -> {
            Set<String> taken = new HashSet<>();
            List<Integer> own =
                ids.stream()
                    .filter(id -> columns.containsKey(id) && taken.add(columns.get(id)))
                    .toList();
            if (own.stream().anyMatch(shared::test)) {
              kept.put(row, own);
            }
          });
    }
    return new GridLayout(kept, columns);
  }

  /** The variables of each row, both in the problem's order. */
  Map<String, List<Integer>> rows() {
    return rows;
  }

  boolean has(int variable) {
    return rowsByVariable.containsKey(variable);
  }

  Optional<String> rowOf(int variable) {
    return Optional.ofNullable(rowsByVariable.get(variable));
  }

  /** The variable must have a place. */
  String columnOf(int variable) {
    return Objects.requireNonNull(columnsByVariable.get(variable));
  }

  /** By their numbers if they differ in nothing else, and otherwise as the rows list them. */
  List<String> columns() {
    List<List<String>> listed =
        rows.values().stream()
            .sorted(Comparator.comparingInt(ids -> -ids.size()))
            .map(ids -> ids.stream().map(this::columnOf).toList())
            .toList();
    List<String> all = listed.stream().flatMap(List::stream).distinct().toList();
    if (all.stream().map(column -> column.replaceAll("[0-9]+", "0")).distinct().count() == 1) {
      return all.stream()
          .sorted(Comparator.comparing(GridLayout::numbers, Arrays::compare))
          .toList();
    }
    List<String> merged = new ArrayList<>();
    Set<String> known = new HashSet<>();
    for (List<String> row : listed) {
      // New columns go before the next known one of their row, or else last.
      List<String> pending = new ArrayList<>();
      for (String column : row) {
        if (known.add(column)) {
          pending.add(column);
        } else if (!pending.isEmpty()) {
          merged.addAll(merged.indexOf(column), pending);
          pending.clear();
        }
      }
      merged.addAll(pending);
    }
    return merged;
  }

  private static BigInteger[] numbers(String column) {
    return words(column).stream()
        .filter(word -> word.charAt(0) <= '9')
        .map(BigInteger::new)
        .toArray(BigInteger[]::new);
  }
}
