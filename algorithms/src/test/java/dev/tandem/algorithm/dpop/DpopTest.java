package dev.tandem.algorithm.dpop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Algorithms;
import dev.tandem.algorithm.Parameters;
import dev.tandem.delay.Network;
import dev.tandem.oracle.BruteForce;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.oracle.Simulation;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Problem;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DpopTest {
  private static final Algorithm<?> DPOP = Algorithms.named("dpop");
  private static final Algorithm<?> MB_DPOP = Algorithms.named("mb-dpop");

  private static Result solve(Problem problem) {
    return Simulation.of(problem).algorithm(DPOP).delay("uniform:1000").solve();
  }

  private static int widthOf(Result result) {
    assertThat(result.ending().error()).isEmpty();
    assertThat(result.optimality()).isEqualTo("optimal");
    return result.methods().stream()
        .mapToInt(use -> Integer.parseInt(use.method().replaceAll(".*width (\\d+).*", "$1")))
        .max()
        .orElseThrow();
  }

  private static void assertProves(Result result, BruteForce.Total optimum) {
    assertThat(result.ending().error()).isEmpty();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.optimality()).isEqualTo("optimal");
    assertThat(result.leastViolations()).isEqualTo(optimum.violations());
    assertThat(result.bound()).contains(result.cost().value());
    Guarantees.assertTrueCost(result);
    Guarantees.assertProofsHold(result, optimum);
  }

  @Test
  void bothEqualBruteForceUnderReordering() {
    Guarantees.forSeeds(
        3000,
        seed -> {
          Problem problem = RandomProblems.small(seed);
          BruteForce.Total optimum = BruteForce.optimum(problem);
          Network network = Guarantees.network(seed);
          assertProves(Guarantees.simulate(problem, DPOP, Map.of(), network, seed), optimum);
          Map<String, String> bound = Map.of("cells", Integer.toString(1 << (seed % 6)));
          assertProves(Guarantees.simulate(problem, MB_DPOP, bound, network, seed), optimum);
        });
  }

  @Test
  void everyMoveImprovesAndNoNeighboursMoveAtOnce() {
    Guarantees.forSeeds(200, seed -> Guarantees.assertKept(DPOP, Map.of(), seed));
    Guarantees.forSeeds(100, seed -> Guarantees.assertKept(MB_DPOP, Map.of("cells", "4"), seed));
  }

  @Test
  void delaysAndBoundsChangeNeitherTheTreeNorTheAnswer() {
    Guarantees.forSeeds(60, seed -> Guarantees.assertDelaysChangeNothing(DPOP, Map.of(), seed));
    Guarantees.forSeeds(
        12,
        seed -> {
          // A colouring has many optima, and another tree would choose another.
          Problem problem = Shapes.coloring(40, 85, seed);
          Result first = Guarantees.simulate(problem, DPOP, Map.of(), Guarantees.network(0), seed);
          for (int other = 1; other <= 6; other++) {
            Map<String, String> bound = other == 1 ? Map.of("cells", "729") : Map.of();
            Result again =
                Guarantees.simulate(
                    problem, other == 1 ? MB_DPOP : DPOP, bound, Guarantees.network(other), seed);
            assertThat(widthOf(again)).isEqualTo(widthOf(first));
            assertThat(again.values()).isEqualTo(first.values());
          }
        });
  }

  @Test
  void thePseudoTreeIsAboutAsNarrowAsCentralMinFill() {
    int excess = 0;
    for (long seed = 0; seed < 20; seed++) {
      Problem problem = Shapes.random(25, 52, 6, seed);
      int over = widthOf(solve(problem)) - Shapes.minFillWidth(problem);
      assertThat(over).isLessThanOrEqualTo(1);
      excess += over;
    }
    assertThat(excess).isLessThanOrEqualTo(3);
  }

  @Test
  void longThinGraphsGetTheirOwnWidth() {
    for (int columns = 1; columns <= 3; columns++) {
      Problem grid = Shapes.grid(10_000 / columns, columns, 2);
      Result result = solve(grid);
      assertThat(widthOf(result)).isEqualTo(columns);
      assertThat(result.cost().value().longValue())
          .isEqualTo(Shapes.optimumOfGrid(grid, columns, 2));
    }
    assertThat(widthOf(solve(Shapes.tree(10_000, 5)))).isEqualTo(1);
    assertThat(widthOf(solve(Shapes.ring(2000, 3)))).isEqualTo(2);
  }

  @Test
  void aLargeTableTravelsInPiecesThatMayOvertakeEachOther() {
    Problem clique = Shapes.clique(4, 80);
    Result result = solve(clique);
    assertThat(80 * 80 * 80).isGreaterThan(Footprint.WINDOW * Footprint.PIECE);
    assertThat(widthOf(result)).isEqualTo(3);
    long least = Long.MAX_VALUE;
    long[][] costs =
        clique.constraints().stream()
            .map(c -> ((DenseTable) c.function()).costs())
            .toArray(long[][]::new);
    for (int a = 0; a < 80; a++) {
      for (int b = 0; b < 80; b++) {
        for (int c = 0; c < 80; c++) {
          long three = costs[0][a * 80 + b] + costs[1][a * 80 + c] + costs[2][b * 80 + c];
          for (int d = 0; d < 80; d++) {
            long rest = costs[3][a * 80 + d] + costs[4][b * 80 + d] + costs[5][c * 80 + d];
            least = Math.min(least, three + rest);
          }
        }
      }
    }
    assertThat(result.cost().value().longValue()).isEqualTo(least);
  }

  @Test
  void aDomainOfMoreThanAByteKeepsItsBestValues() {
    Problem chain = Shapes.grid(3, 1, 300);
    assertThat(solve(chain).cost().value().longValue())
        .isEqualTo(Shapes.optimumOfGrid(chain, 1, 300));
  }

  @Test
  void aProblemThatCannotFitIsRefusedAfterTheGreedyPass() {
    Problem dense = Shapes.clique(60, 10);
    Result result = solve(dense);
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.ending().error().orElseThrow().getMessage())
        .contains("too large for dpop", "10^59 cells", "mb-dpop", "auto")
        .doesNotContain("Exception", "\n");
    assertThat(dense.score(result.values())).isLessThan(dense.score(result.plan().start()));
    assertThat(
            Simulation.of(dense)
                .algorithm(MB_DPOP)
                .solve()
                .ending()
                .error()
                .orElseThrow()
                .getMessage())
        .contains("too large for mb-dpop", "10^59 cells", "auto");
  }

  @Test
  void aRefusalGivesTheSize() {
    assertThat(solve(Shapes.clique(11, 10)).ending().error().orElseThrow().getMessage())
        .contains("width 10", "10,000,000,000 cells", "mb-dpop");
    Simulation small = Simulation.of(Shapes.clique(7, 10)).algorithm(DPOP).param("memory", "1MB");
    assertThat(small.solve().ending().error().orElseThrow().getMessage())
        .contains("width 6", "1,000,000 cells", "allows 1.0 MB");
  }

  @Test
  void mbDpopSolvesInTheMemoryThatDpopIsRefusedIn() {
    Problem problem = Shapes.clique(7, 10);
    Result result = Simulation.of(problem).algorithm(MB_DPOP).param("memory", "64kB").solve();
    assertThat(widthOf(result)).isEqualTo(6);
    assertThat(result.methods().get(0).method()).contains("in slices of");
    assertThat(result.values()).isEqualTo(solve(problem).values());
    Simulation hopeless = Simulation.of(problem).algorithm(MB_DPOP).param("memory", "1kB");
    assertThat(hopeless.solve().ending().error().orElseThrow().getMessage())
        .contains("allows 1.0 kB");
  }

  @Test
  void aStoppedRunHasTheGreedyAnswerAndNoProof() {
    Problem problem = Shapes.clique(12, 10);
    List<Simulation> stopped =
        List.of(
            Simulation.of(problem).algorithm(DPOP).rounds(1),
            Simulation.of(problem).algorithm(MB_DPOP).param("cells", "1000").timeout("1000000"),
            Simulation.of(Shapes.clique(60, 10)).algorithm(MB_DPOP).timeout("1000000"));
    for (Simulation simulation : stopped) {
      Result result = simulation.solve();
      Problem solved = result.plan().problem();
      assertThat(result.status()).isEqualTo(Status.LIMIT);
      assertThat(result.bound()).isEmpty();
      assertThat(solved.score(result.values())).isLessThan(solved.score(result.plan().start()));
    }
  }

  @Test
  void memoryIsASizeWithAUnit() {
    assertThat(MemoryParameter.bytes("64kB")).isEqualTo(64 << 10);
    assertThat(MemoryParameter.bytes("3g")).isEqualTo(3L << 30);
    for (String bad : List.of("512", "0MB", "-1MB", "1.5GB", "lots", "")) {
      assertThatThrownBy(() -> Parameters.of(MB_DPOP, Map.of("memory", bad)))
          .hasMessageContaining("such as 64kB");
    }
  }
}
