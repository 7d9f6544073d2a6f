package dev.tandem.algorithm.auto.owners;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static dev.tandem.problem.CostFunction.FORBIDDEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.oracle.RandomDeclared;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.Tabulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Diagrams, and the search for a best row, against every row of small random rules. */
class RowSearchTest {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Case(int[] sizes, List<Rule> rules, Scoring scoring, double[][] costs) {
    static Case of(long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      Objective objective = random.nextBoolean() ? Objective.MIN : Objective.MAX;
      int[] sizes = random.ints(random.nextInt(1, 8), 2, 4).toArray();
      List<Rule> rules = new ArrayList<>();
      for (int count = random.nextInt(1, 5); count > 0; count--) {
        List<Integer> all = new ArrayList<>(IntStream.range(0, sizes.length).boxed().toList());
        Collections.shuffle(all, new Random(random.nextLong()));
        int[] layers =
            all.stream().limit(random.nextInt(sizes.length) + 1).mapToInt(l -> l).toArray();
        if (random.nextBoolean()) {
          Arrays.sort(layers);
        }
        rules.add(
            new Rule(
                layers,
                RandomDeclared.function(
                    random, Arrays.stream(layers).map(l -> sizes[l]).toArray(), objective)));
      }
      double[][] costs =
          Arrays.stream(sizes)
              .mapToObj(n -> random.doubles(n, -50, 50).toArray())
              .toArray(double[][]::new);
      return new Case(sizes, rules, new Scoring(objective, 1, 1_000_000, -100_000), costs);
    }

    List<int[]> rows() {
      List<int[]> rows = new ArrayList<>();
      int[] row = new int[sizes.length];
      do {
        rows.add(row.clone());
      } while (Tabulation.advance(row, sizes));
      return rows;
    }

    boolean allows(int[] row) {
      return rules.stream().noneMatch(rule -> rule.cost(row) == FORBIDDEN);
    }

    long score(int[] row) {
      return rules.stream().mapToLong(rule -> rule.score(row, scoring)).sum();
    }

    double length(int[] row) {
      return (double) score(row)
          + IntStream.range(0, row.length).mapToDouble(l -> costs[l][row[l]]).sum();
    }

    double[][] costsWithUnary(RowSearch search) {
      return IntStream.range(0, sizes.length)
          .mapToObj(
              l ->
                  IntStream.range(0, sizes[l])
                      .mapToDouble(v -> costs[l][v] + (double) search.unary(l)[v])
                      .toArray())
          .toArray(double[][]::new);
    }
  }

  @Test
  void aDiagramHasExactlyTheRowsThatItsRulesAllowWithTheirScores() {
    forSeeds(
        600,
        seed -> {
          Case given = Case.of(seed);
          List<Diagram> parts =
              given.rules.stream().map(rule -> rule.compile(given.sizes, given.scoring)).toList();
          Diagram whole =
              parts.stream()
                  .reduce(
                      (a, b) ->
                          a.allowsNothing()
                              ? a
                              : b.allowsNothing() ? b : a.and(b, Long.MAX_VALUE).orElseThrow())
                  .orElseThrow();

          assertThat(whole.allowsNothing())
              .isEqualTo(given.rows().stream().noneMatch(given::allows));
          for (int[] row : whole.allowsNothing() ? List.<int[]>of() : given.rows()) {
            assertThat(whole.scoreOf(row))
                .isEqualTo(given.allows(row) ? given.score(row) : FORBIDDEN);
          }
        });
  }

  @Test
  void aHardRulesDiagramHasOneNodeForEachSetOfFutures() {
    forSeeds(
        300,
        seed -> {
          Case given = Case.of(seed);
          int[] layers = IntStream.range(0, given.sizes.length).toArray();
          Rule rule =
              new Rule(layers, RandomDeclared.runs(new SplittableRandom(seed), given.sizes));
          Diagram diagram = rule.compile(given.sizes, given.scoring);
          List<Boolean> allowed =
              given.rows().stream().map(row -> rule.cost(row) != FORBIDDEN).toList();
          for (int layer = 0, tails = allowed.size();
              layer < layers.length;
              tails /= given.sizes[layer++]) {
            Set<List<Boolean>> futures = new HashSet<>();
            for (int first = 0; first < allowed.size(); first += tails) {
              futures.add(allowed.subList(first, first + tails));
            }
            futures.removeIf(future -> !future.contains(true));
            assertThat(diagram.targets[layer]).hasSize(futures.size() * given.sizes[layer]);
          }
        });
  }

  @Test
  void oneDiagramGivesTheBestRowAndItsLengthAsTheBound() {
    forSeeds(
        600,
        seed -> {
          Case given = Case.of(seed);
          RowSearch search = new RowSearch(given.sizes, given.rules, given.scoring, 1_000_000);
          double[][] costs = given.costsWithUnary(search);
          int[] row = search.best(costs, new int[given.sizes.length]);

          assertThat(search.score(row)).isEqualTo(given.score(row));
          given.rows().stream()
              .filter(given::allows)
              .mapToDouble(given::length)
              .min()
              .ifPresent(
                  least -> {
                    assertThat(given.length(row)).isCloseTo(least, within(1e-6));
                    assertThat(search.bound(costs, row)).isCloseTo(least, within(1e-6));
                  });
        });
  }

  @Test
  void withRulesBesideTheDiagramRowsStayValidAndTheBoundTrue() {
    int[] best = new int[2];
    forSeeds(
        600,
        seed -> {
          Case given = Case.of(seed);
          RowSearch search = new RowSearch(given.sizes, given.rules, given.scoring, 0);
          double[][] costs = given.costsWithUnary(search);
          given.rows().stream()
              .filter(given::allows)
              .mapToDouble(given::length)
              .min()
              .ifPresent(
                  least -> {
                    int[] row = new int[given.sizes.length];
                    for (int turn = 0; turn < 8; turn++) {
                      row = search.best(costs, row);
                      assertThat(search.bound(costs, row)).isLessThanOrEqualTo(least + 1e-6);
                      assertThat(search.score(row)).isEqualTo(given.score(row));
                    }
                    assertThat(given.allows(row)).isTrue();
                    best[given.length(row) < least + 1e-6 ? 1 : 0]++;
                  });
        });
    assertThat(best[0]).isLessThanOrEqualTo(best[1] / 20);
  }
}
