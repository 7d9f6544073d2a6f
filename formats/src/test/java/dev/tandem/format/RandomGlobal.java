package dev.tandem.format;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One random global function over five variables with random unary costs, as .wcsp and .cfn. */
final class RandomGlobal {
  /** The keywords that every toulbar2 since 1.1 reads. */
  static final List<String> KEYWORDS =
      List.of(
          ">=",
          ">",
          "<=",
          "<",
          "=",
          "disj",
          "sdisj",
          "salldiff",
          "salldiffdp",
          "walldiff",
          "samong",
          "samongdp",
          "wamong",
          "wvaramong",
          "sgcc",
          "sgccdp",
          "wgcc",
          "ssame",
          "wsame",
          "wsamegcc",
          "wsum",
          "wvarsum",
          "woverlap",
          "sregular",
          "sregulardp",
          "wregular",
          "smaxdp",
          "knapsack",
          "clique");

  /**
   * toulbar2 1.1 gives these another meaning in .cfn than in .wcsp and in its manual. Their costs
   * are whole here, so that one seed makes the same problem in both formats.
   */
  static final List<String> MISREAD_IN_CFN = List.of("<=", "<", "sregulardp");

  private static final int VARIABLES = 5;
  private static final int BOUND = 1000;

  private final String keyword;
  private final Random random;
  private final boolean tasks;
  private final int size;
  private final List<Integer> scope;
  private final StringJoiner words = new StringJoiner(" ");
  private final StringJoiner fields = new StringJoiner(", ");
  private final int[][] unary;
  private final boolean cfn;

  RandomGlobal(String keyword, long seed, boolean cfn) {
    this.keyword = keyword;
    this.random = new Random(new Random(seed).nextLong() + keyword.hashCode());
    this.cfn = cfn;
    this.tasks = KEYWORDS.indexOf(keyword) <= KEYWORDS.indexOf("sdisj");
    this.size =
        keyword.equals("knapsack") ? 2 : keyword.contains("alldiff") ? 4 : random.nextInt(3, 5);
    List<Integer> order = new ArrayList<>(IntStream.range(0, VARIABLES).boxed().toList());
    Collections.shuffle(order, random);
    this.scope = order.subList(0, tasks ? 2 : 4);
    this.unary = new int[VARIABLES][];
    for (int i = 0; i < VARIABLES; i++) {
      // Costs well above the function's own make the optimum violate it.
      unary[i] = random.ints(size, 0, 60).toArray();
    }
    parameters();
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** A cost in tenths where the format and the function take decimals. */
  private String cost(int units) {
    return BigDecimal.valueOf(units, cfn && !tasks && !MISREAD_IN_CFN.contains(keyword) ? 1 : 0)
        .toPlainString();
  }

  private String cost() {
    return cost(random.nextInt(1, 9));
  }

  private void add(String name, Object value) {
    words.add(value.toString());
    fields.add(tasks ? value.toString() : "\"%s\": \"%s\"".formatted(name, value));
  }

  private void list(String name, int count, boolean counted, IntFunction<String> row) {
    List<String> rows = IntStream.range(0, count).mapToObj(row).toList();
    words.add((counted ? count + " " : "") + String.join(" ", rows));
    fields.add(
        "\"%s\": %s"
            .formatted(name, rows.stream().map(r -> r.contains(" ") ? "[" + r + "]" : r).toList()));
  }

  private String measure(String... measures) {
    String measure = pick(measures);
    add("metric", measure);
    add("cost", random.nextInt(6) == 0 ? cost(BOUND) : cost());
    return measure;
  }

  private void growth() {
    measure("hard", "lin", "quad");
  }

  private void values() {
    int first = random.nextInt(size - 1);
    list("values", random.nextInt(1, 3), true, i -> "" + (first + i));
  }

  private void range() {
    int least = random.nextInt(3);
    add("min", least);
    add("max", least + random.nextInt(2));
  }

  private void bounds(boolean weighted) {
    // toulbar2 wants lower bounds that the variables can meet, and a value that takes the rest.
    list(
        "bounds",
        2,
        true,
        value -> {
          int least = random.nextInt(2);
          return "%d %d %d%s"
              .formatted(
                  value,
                  least,
                  least + random.nextInt(2),
                  weighted ? " " + cost() + " " + cost() : "");
        });
  }

  private void comparator() {
    add("comparator", pick("==", "!=", "<", "<=", ">", ">="));
  }

  private void automaton(boolean weighted) {
    int states = 3;
    add("nb_states", states);
    list("starts", random.nextInt(1, 3), true, state -> state + (weighted ? " " + cost() : ""));
    list("ends", random.nextInt(1, 3), true, i -> (2 - i) + (weighted ? " " + cost() : ""));
    int shift = random.nextInt(size);
    list(
        "transitions",
        2 * states,
        true,
        i -> {
          int to = i % 2 == 0 ? Math.min(states - 1, i / 2 + 1) : random.nextInt(states);
          String weight = weighted ? " " + cost(random.nextInt(cfn ? -9 : 0, 9)) : "";
          return "%d %d %d%s".formatted(i / 2, (i + shift) % size, to, weight);
        });
  }

  private void numbers(int... numbers) {
    IntStream.of(numbers).forEach(number -> add("", number));
  }

  private void parameters() {
    switch (keyword) {
      case "disj" -> numbers(random.nextInt(1, 4), random.nextInt(1, 4), random.nextInt(1, 30));
      case "sdisj" ->
          numbers(random.nextInt(1, 3), random.nextInt(1, 3), size - 1, size - 1, 7, 11);
      case "salldiff" -> measure("var", "dec", "decbi");
      case "salldiffdp" -> measure("var");
      case "walldiff", "wsame" -> growth();
      case "samong", "samongdp" -> {
        measure("var");
        range();
        values();
      }
      case "wamong" -> {
        growth();
        values();
        range();
      }
      case "wvaramong" -> {
        measure("hard");
        values();
      }
      case "sgcc" -> bounds(measure("var", "dec", "wdec").equals("wdec"));
      case "sgccdp", "wgcc", "wsamegcc" -> {
        measure(keyword.equals("sgccdp") ? "var" : pick("hard", "lin", "quad"));
        bounds(false);
      }
      case "ssame" -> {
        add("cost", cost());
        words.add("2 2");
        list("vars1", 2, false, i -> variable(scope.get(i)));
        list("vars2", 2, false, i -> variable(scope.get(2 + i)));
      }
      case "wsum", "woverlap", "wvarsum" -> {
        growth();
        comparator();
        if (!keyword.equals("wvarsum")) {
          add("to", random.nextInt(keyword.equals("wsum") ? 9 : 3));
        }
      }
      case "sregular", "sregulardp" -> {
        measure("var", keyword.equals("sregular") ? "edit" : "var");
        automaton(false);
      }
      case "wregular" -> automaton(true);
      case "smaxdp" -> {
        add("defaultcost", cost());
        list("tuples", 4, true, i -> scope.get(i) + " " + random.nextInt(size) + " " + cost(5 * i));
      }
      case "knapsack" -> {
        add("capacity", random.nextInt(-3, 9));
        list(
            "weights",
            4,
            false,
            i -> "" + random.nextInt(1, 7) * (random.nextInt(4) == 0 ? -1 : 1));
      }
      case "clique" -> {
        add("rhs", 1);
        words.add("1 1 ".repeat(4));
        fields.add("\"values\": [[1], [1], [1], [1]]");
      }
      default -> numbers(random.nextInt(-2, 3), random.nextInt(4));
    }
  }

  private String variable(int index) {
    return (cfn ? "v" : "") + index;
  }

  /** The pairs that toulbar2 expects to be forbidden beside a clique. */
  private List<String> pairs() {
    List<String> pairs = new ArrayList<>();
    for (int i = 0; keyword.equals("clique") && i < scope.size(); i++) {
      for (int j = 0; j < i; j++) {
        pairs.add(scope.get(i) + " " + scope.get(j));
      }
    }
    return pairs;
  }

  String text() {
    String listed = scope.stream().map(this::variable).collect(Collectors.joining(" "));
    return cfn ? asCfn(listed) : asWcsp(listed);
  }

  private String asWcsp(String listed) {
    StringBuilder text = new StringBuilder();
    text.append(
        "p %d %d %d %d\n".formatted(VARIABLES, size, VARIABLES + 1 + pairs().size(), BOUND));
    text.append((size + " ").repeat(VARIABLES)).append('\n');
    for (int i = 0; i < VARIABLES; i++) {
      text.append("1 %d 0 %d\n".formatted(i, size));
      for (int value = 0; value < size; value++) {
        text.append(value + " " + unary[i][value] + "\n");
      }
    }
    pairs().forEach(pair -> text.append("2 %s 0 1 1 1 %d\n".formatted(pair, BOUND)));
    return text + "%d %s -1 %s %s\n".formatted(scope.size(), listed, keyword, words);
  }

  private String asCfn(String listed) {
    StringBuilder text = new StringBuilder();
    text.append("{problem: {name: p, mustbe: <%s}\nvariables: {".formatted(cost(BOUND)));
    for (int i = 0; i < VARIABLES; i++) {
      text.append(
          " v%d: %s"
              .formatted(i, i % 2 == 0 ? size : List.of("d", "c", "b", "a").subList(0, size)));
    }
    text.append("}\nfunctions: {\n");
    for (int i = 0; i < VARIABLES; i++) {
      List<String> costs = IntStream.of(unary[i]).mapToObj(this::cost).toList();
      text.append("u%d: {scope: [v%1$d], costs: %s}\n".formatted(i, costs));
    }
    pairs()
        .forEach(
            pair ->
                text.append(
                    "c: {scope: [%s] defaultcost: 0 costs: [1 1 %s]}\n"
                        .formatted(pair, cost(BOUND))));
    String params = tasks ? "[" + fields + "]" : "{" + fields + "}";
    return text
        + "g: {scope: [%s], type: \"%s\", params: %s}}}\n".formatted(listed, keyword, params);
  }
}
