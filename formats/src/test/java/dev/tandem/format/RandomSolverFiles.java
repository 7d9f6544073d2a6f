package dev.tandem.format;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small random files of tables and clauses, in the formats that toulbar2 reads too. */
final class RandomSolverFiles {
  /** The bound of a .cfn file, which is negated when maximising. */
  static final BigDecimal CFN_BOUND = new BigDecimal("30.00");

  private static final int VARIABLES = 6;

  private final Random random;
  private final int[] sizes;

  RandomSolverFiles(long seed) {
    this.random = new Random(new Random(seed).nextLong());
    this.sizes = random.ints(VARIABLES, 2, 4).toArray();
  }

  private List<Integer> scope(int arity) {
    List<Integer> all = new ArrayList<>(IntStream.range(0, VARIABLES).boxed().toList());
    Collections.shuffle(all, random);
    return all.subList(0, arity);
  }

  private int cells(List<Integer> scope) {
    return scope.stream().mapToInt(variable -> sizes[variable]).reduce(1, (a, b) -> a * b);
  }

  private static String spaced(List<?> items) {
    return items.stream().map(Object::toString).collect(Collectors.joining(" "));
  }

  /**
   * Full, sparse and shared tables, with gains and with costs at the bound, in either direction.
   */
  String cfn() {
    int sign = random.nextBoolean() ? 1 : -1;
    StringBuilder text = new StringBuilder("{\"problem\": {\"name\": \"p\", \"mustbe\": ");
    text.append(sign > 0 ? "\"<" : "\">-").append(CFN_BOUND).append("\"},\n\"variables\": {");
    for (int i = 0; i < VARIABLES; i++) {
      text.append("\"v%d\": %s, ".formatted(i, List.of("a", "b", "c").subList(0, sizes[i])));
    }
    text.append("},\n\"functions\": {\n");
    for (int f = 0; f < 6; f++) {
      List<Integer> scope = scope(random.nextInt(1, 5));
      if (scope.size() == 2) {
        text.append("\"s%d\": {\"scope\": %s, \"costs\": \"f%1$d\"},\n".formatted(f, scope));
      }
      text.append(
          "\"f%d\": {\"scope\": %s, ".formatted(f, scope.stream().map(v -> "v" + v).toList()));
      List<String> costs = new ArrayList<>();
      // toulbar2 1.1 adds up wrongly a full table over four variables that holds gains.
      if (scope.size() < 4 && random.nextBoolean()) {
        IntStream.range(0, cells(scope)).forEach(cell -> costs.add(cost(sign)));
      } else {
        text.append("\"defaultcost\": ").append(cost(sign)).append(", ");
        for (String first : List.of("a", "1")) {
          costs.add(first);
          scope.stream().skip(1).forEach(v -> costs.add("" + random.nextInt(sizes[v])));
          costs.add(cost(sign));
        }
      }
      text.append("\"costs\": ").append(costs).append("},\n");
    }
    return text + "}}\n";
  }

  private String cost(int sign) {
    int hundredths = random.nextInt(5) == 0 ? 3000 : random.nextInt(-300, 500);
    return BigDecimal.valueOf((long) sign * hundredths, 2).toPlainString();
  }

  /** A shared table, reused with another default where toulbar2 ignores that. */
  String sharedWcsp() {
    int arity = random.nextInt(2, 5);
    StringBuilder text = new StringBuilder("p 6 2 5 1000\n2 2 2 2 2 2\n");
    text.append("-%d %s 9 2\n".formatted(arity, spaced(scope(arity))));
    text.append("0 ".repeat(arity)).append("20\n").append("1 ".repeat(arity)).append("30\n");
    for (int i = 0; i < 4; i++) {
      int stated = arity > 3 ? 9 : random.nextInt(20);
      text.append("%d %s %d -1\n".formatted(arity, spaced(scope(arity)), stated));
    }
    return text.toString();
  }

  /**
   * Clauses under a header, or in the form of 2022 if the header is empty. One seed gives the same
   * clauses in both weighted forms.
   */
  String clauses(String header) {
    int count = 40;
    StringBuilder text = new StringBuilder("c random\n");
    if (!header.isEmpty()) {
      text.append(
          "%s %d %d%s\n".formatted(header, VARIABLES, count, header.equals("p cnf") ? "" : " 999"));
    }
    for (int i = 0; i < count; i++) {
      if (!header.equals("p cnf")) {
        text.append(i % 8 > 0 ? "" + random.nextInt(1, 20) : header.isEmpty() ? "h" : "999")
            .append(' ');
      }
      for (int variable : scope(i == 0 ? VARIABLES : random.nextInt(1, 6))) {
        text.append(random.nextBoolean() ? "-" : "").append(variable + 1).append(' ');
      }
      text.append("0\n");
    }
    return text.toString();
  }

  /** A network of a kind, whose entries are probabilities or their logarithms. */
  String network(String kind, boolean logarithms) {
    List<List<Integer>> scopes = new ArrayList<>();
    for (int i = 0; i < VARIABLES; i++) {
      List<Integer> family = i == 0 ? List.of(0) : List.of(random.nextInt(i), i);
      scopes.add(kind.equals("BAYES") ? family : scope(random.nextInt(1, 5)));
    }
    StringBuilder text = new StringBuilder(kind + "\n" + VARIABLES + "\n");
    text.append(spaced(IntStream.of(sizes).boxed().toList()))
        .append('\n')
        .append(VARIABLES)
        .append('\n');
    scopes.forEach(scope -> text.append(scope.size() + " " + spaced(scope) + "\n"));
    for (List<Integer> scope : scopes) {
      text.append('\n').append(cells(scope)).append('\n');
      int last = sizes[scope.get(scope.size() - 1)];
      for (int row = 0; row < cells(scope) / last; row++) {
        int[] weights = random.ints(last, logarithms ? 1 : 0, 9).toArray();
        weights[random.nextInt(last)]++;
        double total = kind.equals("BAYES") ? IntStream.of(weights).sum() : 3;
        for (int weight : weights) {
          text.append(logarithms ? Math.log(weight / total) : weight / total).append(' ');
        }
        text.append('\n');
      }
    }
    return text.toString();
  }
}
