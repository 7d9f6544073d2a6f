package dev.tandem.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Guarantee;
import dev.tandem.algorithm.Parameters;
import dev.tandem.delay.Delay;
import dev.tandem.delay.Network;
import dev.tandem.local.Kernels;
import dev.tandem.local.LocalProblem;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/** The properties that every algorithm must have, for the guarantee that it declares. */
public final class Guarantees {
  /** Far more than any small problem needs; a livelock ends here. */
  private static final int ROUNDS_TO_CONVERGE = 20_000;

  private static final int ROUNDS_OTHERWISE = 30;
  private static final List<String> DELAYS =
      List.of("none", "uniform:3", "uniform:10000", "poisson:20", "constant:1ms", "uniform:10ms");

  private Guarantees() {}

  /** Runs a check for each seed, or for the one in {@code -Dseed}; a failure says how to replay. */
  public static void forSeeds(int count, LongConsumer check) {
    Long only = Long.getLong("seed");
    for (long seed = only == null ? 0 : only; seed < (only == null ? count : only + 1); seed++) {
      try {
        check.accept(seed);
      } catch (AssertionError | RuntimeException e) {
        String test =
            StackWalker.getInstance()
                .walk(s -> s.map(f -> f.getClassName()).filter(c -> c.endsWith("Test")).findFirst())
                .orElse("*");
        throw new AssertionError(
            "replay with: mvn test -Dtest=" + test + " -Dseed=" + seed + "\n" + e.getMessage(), e);
      }
    }
  }

  /** One of several delay models, or links of which one is starved. */
  public static Network network(long seed) {
    int kind = Math.floorMod(seed, DELAYS.size() + 1);
    if (kind < DELAYS.size()) {
      return Network.of(Delay.parse(DELAYS.get(kind)));
    }
    List<Delay> delays = List.of(Delay.parse("uniform:100"), Delay.parse("uniform:5000..50000"));
    return new Network() {
      @Override
      public Delay between(String from, String to) {
        boolean starved = from.equals("a" + seed / 7 % 3) && to.equals("a" + (seed / 7 + 1) % 3);
        return delays.get(starved ? 1 : 0);
      }

      @Override
      public List<Delay> delays() {
        return delays;
      }

      @Override
      public String describe() {
        return "one starved link";
      }
    };
  }

  private static boolean converges(Guarantee guarantee) {
    return guarantee.k() > 0 || guarantee.exact();
  }

  public static Result simulate(
      Problem problem,
      Algorithm<?> algorithm,
      Map<String, String> given,
      Network links,
      long seed) {
    Parameters parameters = Parameters.of(algorithm, given);
    int rounds = converges(algorithm.guarantee(parameters)) ? ROUNDS_TO_CONVERGE : ROUNDS_OTHERWISE;
    Simulation simulation = Simulation.of(problem).algorithm(algorithm).network(links);
    given.forEach(simulation::param);
    return simulation.fifo(seed % 5 == 0).seed(seed).rounds(rounds).solve();
  }

  /**
   * On the seed's problem and delays: no deadlock, and the reported cost is true. If the algorithm
   * claims so: every move lowers the cost, no neighbours move concurrently, and the end is k-opt.
   */
  public static void assertKept(Algorithm<?> algorithm, Map<String, String> given, long seed) {
    assertKept(algorithm, given, network(seed), seed);
  }

  /** The same on a given network. */
  public static void assertKept(
      Algorithm<?> algorithm, Map<String, String> given, Network links, long seed) {
    assertKept(RandomProblems.small(seed), algorithm, given, links, seed);
  }

  /** The same on a given problem. */
  public static Result assertKept(
      Problem problem,
      Algorithm<?> algorithm,
      Map<String, String> given,
      Network links,
      long seed) {
    Watched<?> watched = new Watched<>(algorithm);
    Result result = simulate(problem, watched, given, links, seed);
    Guarantee guarantee = result.plan().guarantee();
    if (guarantee.monotone()) {
      assertMonotone(problem, result.plan().start(), watched.moves, guarantee.equalCostMoves());
    }
    assertThat(result.ending().error()).isEmpty();
    assertThat(result.status()).isEqualTo(converges(guarantee) ? Status.CONVERGED : Status.LIMIT);
    assertTrueCost(result);
    assertThat(BruteForce.isKOpt(problem, result.values(), guarantee.k())).as("k-opt").isTrue();
    return result;
  }

  /** No bound passes the optimum, and a result that is called optimal is. */
  public static void assertProofsHold(Result result, BruteForce.Total optimum) {
    Problem problem = result.plan().problem();
    assertThat(result.leastViolations()).isLessThanOrEqualTo(optimum.violations());
    result
        .bound()
        .map(bound -> problem.objective() == Objective.MIN ? bound : bound.negate())
        .ifPresent(bound -> assertThat(bound).as("bound").isLessThanOrEqualTo(optimum.cost()));
    if (result.optimality().equals("optimal")) {
      assertThat(optimum.isBelow(BruteForce.total(problem, result.values()))).isFalse();
    }
  }

  /** For algorithms that decide nothing by arrival order. */
  public static void assertDelaysChangeNothing(
      Algorithm<?> algorithm, Map<String, String> given, long seed) {
    Problem problem = RandomProblems.small(seed);
    int[] first = simulate(problem, algorithm, given, network(0), seed).values();
    for (int other = 1; other <= DELAYS.size(); other++) {
      assertThat(simulate(problem, algorithm, given, network(other), seed).values())
          .as(network(other).describe())
          .isEqualTo(first);
    }
  }

  public static void assertTrueCost(Result result) {
    Problem problem = result.plan().problem();
    BruteForce.Total total = BruteForce.total(problem, result.values());
    assertThat(result.cost().violations()).isEqualTo(total.violations());
    assertThat(result.cost().value())
        .isEqualByComparingTo(
            problem.objective() == Objective.MIN ? total.cost() : total.cost().negate());
  }

  private static void assertMonotone(
      Problem problem, int[] start, List<Watched.Move> moves, boolean orEqual) {
    List<LocalProblem> locals = Kernels.split(problem);
    int[] assignment = start.clone();
    int[] lastMove = new int[start.length];
    Arrays.fill(lastMove, -1);
    for (int index = 0; index < moves.size(); index++) {
      Watched.Move move = moves.get(index);
      int[] before = assignment.clone();
      for (int i = 0; i < move.agents().size(); i++) {
        assignment[move.agents().get(i)] = move.values().get(i);
      }
      for (int agent : move.agents()) {
        for (int other = 0; assignment[agent] != before[agent] && other < start.length; other++) {
          boolean near = other == agent || locals.get(agent).slotOf(other) >= 0;
          if (near && lastMove[other] >= 0 && !move.after().get(lastMove[other])) {
            throw new AssertionError("neighbours " + agent + ", " + other + " moved concurrently");
          }
        }
      }
      for (int agent : move.agents()) {
        lastMove[agent] = assignment[agent] != before[agent] ? index : lastMove[agent];
      }
      BruteForce.Total was = BruteForce.total(problem, before);
      BruteForce.Total is = BruteForce.total(problem, assignment);
      if (!Arrays.equals(before, assignment) && (orEqual ? was.isBelow(is) : !is.isBelow(was))) {
        throw new AssertionError(move + " does not lower the cost");
      }
    }
  }
}
