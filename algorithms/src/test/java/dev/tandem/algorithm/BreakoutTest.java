package dev.tandem.algorithm;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.expression.Expression;
import dev.tandem.expression.ExpressionBuilder;
import dev.tandem.expression.Formula;
import dev.tandem.expression.Operation;
import dev.tandem.generate.Family;
import dev.tandem.generate.Range;
import dev.tandem.generate.Recipe;
import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.oracle.Simulation;
import dev.tandem.oracle.Watched;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.SparseTable;
import dev.tandem.run.Result;
import dev.tandem.run.Snapshot;
import dev.tandem.run.Status;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BreakoutTest {
  /** So few halvings of a penalty leave every sum exact, in any order, and so every tie. */
  private static final int EXACT_ROUNDS = 24;

  private static Simulation variant(String name, Problem problem, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Simulation solver =
        Simulation.of(problem).algorithm(name).seed(seed).network(Guarantees.network(seed));
    solver.param("manner", random.nextInt(3) == 0 ? "additive" : "multiplicative");
    solver.param("scope", List.of("cell", "row", "column", "table").get(random.nextInt(4)));
    return name.equals("gdba")
        ? solver.param(
            "violation", List.of("non-minimum", "non-zero", "maximum").get(random.nextInt(3)))
        : solver.param("evaporation", List.of("0.5", "0.5", "1", "0").get(random.nextInt(4)));
  }

  private static void assertMovesAsPublished(String name, Simulation solver, int rounds) {
    Watched<?> watched = new Watched<>(Algorithms.named(name));
    Result result =
        solver.algorithm(watched).param("answer", "best-snapshot").rounds(rounds).solve();

    List<int[]> history = new CentralBreakout(result.plan()).run(rounds);

    assertThat(result.ending().error()).isEmpty();
    for (int id = 0; id < history.get(0).length; id++) {
      List<Integer> expected = new ArrayList<>();
      for (int round = 1; round <= rounds; round++) {
        if (history.get(round)[id] != history.get(round - 1)[id]) {
          expected.add(history.get(round)[id]);
        }
      }
      List<Integer> mover = List.of(id);
      assertThat(
              watched.moves.stream()
                  .filter(m -> m.agents().equals(mover))
                  .map(m -> m.values().get(0)))
          .containsExactlyElementsOf(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gdba", "dgls"})
  void everyVariantMakesTheMovesOfThePublishedRules(String name) {
    forSeeds(
        400,
        seed ->
            assertMovesAsPublished(
                name, variant(name, RandomProblems.small(seed), seed), EXACT_ROUNDS));
  }

  /** Four agents like low values, and a formula with tight bounds pays them for a high sum. */
  @ParameterizedTest
  @ValueSource(strings = {"gdba", "dgls"})
  void aFormulaIsTreatedAsItsTableWouldBe(String name) {
    ProblemBuilder builder = Problem.builder("formula", Objective.MAX);
    ExpressionBuilder terms = new ExpressionBuilder(100);
    int sum = terms.constant(0.0);
    for (int id = 0; id < 4; id++) {
      String variable = "v" + id;
      builder.variable(variable, Domain.range(0, 2));
      builder.constraint("own" + id, List.of(variable), v -> -4 * v.number(variable));
      sum = terms.apply(Operation.ADD, sum, terms.variable(id, Domain.range(0, 2)));
    }
    Expression square = terms.build(terms.apply(Operation.MULTIPLY, sum, sum));
    CostFunction formula =
        new Formula("c", square, Objective.MAX, 0, new CostFunction.Bounds(0, 64, false));
    Problem problem = builder.constraint(new Constraint("c", terms.scope(), formula)).build();

    forSeeds(40, seed -> assertMovesAsPublished(name, variant(name, problem, seed), EXACT_ROUNDS));
  }

  /** Long enough for penalties to vanish. Wide costs leave no ties for rounding to break. */
  @ParameterizedTest
  @CsvSource({"gdba, scope, table", "dgls, evaporation, 0.5", "dgls, evaporation, 0.9"})
  void aLongRunMakesThemToo(String name, String parameter, String value) {
    Problem problem =
        new Recipe(
                Family.LATTICE,
                9,
                OptionalDouble.empty(),
                OptionalDouble.empty(),
                OptionalInt.of(4),
                Optional.of(new Range(0, 1_000_000)),
                OptionalInt.empty(),
                Optional.empty())
            .generate(1);

    assertMovesAsPublished(
        name, Simulation.of(problem).delay("uniform:1000").param(parameter, value), 600);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gdba", "dgls"})
  void eachComponentAnswersWithItsFirstBestRoundUnderAnyDelay(String name) {
    forSeeds(
        200,
        seed -> {
          Problem problem = RandomProblems.small(seed);
          int rounds = 1 + (int) (seed % EXACT_ROUNDS);
          Result result = variant(name, problem, seed).rounds(rounds).solve();

          CentralBreakout central = new CentralBreakout(result.plan());
          List<int[]> history = central.run(rounds);
          int[] expected = history.get(0);
          for (Set<Integer> component : components(central, expected.length)) {
            for (int[] round : history) {
              int[] tried = expected.clone();
              component.forEach(agent -> tried[agent] = round[agent]);
              expected =
                  BruteForce.total(problem, tried).isBelow(BruteForce.total(problem, expected))
                      ? tried
                      : expected;
            }
          }
          assertThat(result.status()).isEqualTo(Status.LIMIT);
          assertThat(result.values()).isEqualTo(expected);
          Guarantees.assertTrueCost(result);
        });
  }

  private static Set<Set<Integer>> components(CentralBreakout central, int agents) {
    Set<Set<Integer>> components = new HashSet<>();
    for (int agent = 0; agent < agents; agent++) {
      Set<Integer> reached = new HashSet<>(Set.of(agent));
      for (int hop = 0; hop < agents; hop++) {
        List.copyOf(reached).forEach(member -> reached.addAll(central.neighborhood(member)));
      }
      components.add(reached);
    }
    return components;
  }

  @ParameterizedTest
  @CsvSource({"gdba, best-round", "dgls, best-round", "dgls, best-snapshot"})
  void aTimeoutKeepsTheBestSoFar(String name, String answer) {
    Problem problem = new Recipe(Family.LATTICE, 25).generate(1);
    Result mgm = Simulation.of(problem).algorithm("mgm").solve();
    Simulation solver = Simulation.of(problem).algorithm(name).param("answer", answer);

    Result result = solver.delay("uniform:10ms").timeout("2s").solve();

    assertThat(result.status()).isEqualTo(Status.LIMIT);
    assertThat(result.cost().value()).isLessThan(mgm.cost().value());
  }

  @Test
  void withOnlyATimeoutNoPollIsWaitedFor() {
    Problem problem = new Recipe(Family.LATTICE, 400).generate(1);
    Simulation solver =
        Simulation.of(problem).algorithm("dgls").delay("constant:1ms").timeout("10ms");

    assertThat(solver.solve().curve()).hasSizeGreaterThan(100);
    assertThat(solver.param("answer", "best-round").solve().curve()).hasSize(1);
  }

  /**
   * Fifteen agents of 100 values each like 0 best. A table of 10<sup>30</sup> tuples charges for
   * all being 0, and less than any other value costs, so only a penalty on it makes an agent leave.
   */
  @ParameterizedTest
  @CsvSource({
    "gdba, cell",
    "gdba, row",
    "gdba, column",
    "gdba, table",
    "dgls, cell",
    "dgls, column"
  })
  void aHugeTableIsPenalisedWithoutBeingExpanded(String name, String scope) {
    int[] sizes = IntStream.generate(() -> 100).limit(15).toArray();
    ProblemBuilder builder = Problem.builder("huge", Objective.MIN);
    for (int id = 0; id < sizes.length; id++) {
      String variable = "v" + id;
      builder.variable(variable, Domain.range(0, 99)).initial(variable, 0);
      builder.constraint("own" + id, List.of(variable), v -> v.number(variable) == 0 ? 0 : 15);
    }
    CostFunction allZero = new SparseTable(sizes, 0, new int[sizes.length], new long[] {10}, 0);
    builder.constraint(new Constraint("wide", IntStream.range(0, sizes.length).toArray(), allZero));
    Simulation solver = Simulation.of(builder.build()).algorithm(name).param("scope", scope);

    Result result = solver.param("answer", "best-snapshot").rounds(2).solve();

    assertThat(result.curve()).map(Snapshot::score).containsExactly(10L, 15L);
  }
}
