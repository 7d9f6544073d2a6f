package dev.tandem.algorithm.auto.shop;

import static dev.tandem.oracle.Guarantees.forSeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.Simulation;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.DenseTable;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.problem.Sum;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ShopMethodTest {
  /** A seeded shop, in one of several styles. Task {@code j * stages + s} is stage s of job j. */
  private static final class Sample {
    final int jobs;
    final int stages;
    final int tasks;
    final int horizon;
    final boolean tardiness;
    final int[] durations;
    final int[] releases;
    final List<List<Integer>> machines = new ArrayList<>();
    final ProblemBuilder builder;

    Sample(long seed, int jobs, int stages, int horizon) {
      Random random = new Random(seed * 7919);
      this.jobs = jobs;
      this.stages = stages;
      this.tasks = jobs * stages;
      this.horizon = horizon;
      this.tardiness = seed % 3 == 2;
      this.durations = random.ints(tasks, 0, 7).toArray();
      this.releases = random.ints(tasks + 1, -2, 3).toArray();
      int sign = seed % 5 == 4 ? -1 : 1;
      this.builder = Problem.builder("shop", sign > 0 ? Objective.MIN : Objective.MAX);
      for (int task = 0; task < tasks + (tardiness ? 0 : 1); task++) {
        builder.variable("t" + task, Domain.range(releases[task], horizon));
        // By job, all to one owner, by stage, or none.
        if (seed % 7 < 6) {
          int owner = seed % 7 < 4 ? task / stages : seed % 7 == 4 ? 0 : task % stages;
          builder.owner("t" + task, "a" + owner);
        }
      }
      for (int task = 0; task < tasks; task++) {
        boolean last = task % stages == stages - 1;
        String name = "t" + task;
        if (last && tardiness) {
          int due = random.nextInt(3 * stages);
          int weight = sign * (1 + random.nextInt(3));
          builder.constraint(
              "late" + task, List.of(name), v -> weight * Math.max(0, v.number(name) - due));
        } else {
          precede(task, last ? tasks : task + 1, random.nextBoolean());
        }
      }
      if (!tardiness) {
        builder.constraint("makespan", List.of("t" + tasks), v -> sign * v.number("t" + tasks));
      }
      IntStream.range(0, stages).forEach(unused -> machines.add(new ArrayList<>()));
      for (int job = 0; job < jobs; job++) {
        List<List<Integer>> route = new ArrayList<>(machines);
        Collections.shuffle(route, random);
        for (int stage = 0; stage < stages; stage++) {
          route.get(stage).add(job * stages + stage);
        }
      }
      if (seed % 4 == 3) {
        // A worker whom two tasks need besides their machines, and that may be of one job.
        machines.add(List.of(machines.get(0).get(0), machines.get(1).get(random.nextInt(jobs))));
      }
      machines.forEach(this::exclude);
    }

    long[] starts(int task) {
      return LongStream.rangeClosed(releases[task], horizon).toArray();
    }

    void precede(int before, int after, boolean asTable) {
      String name = before + "<" + after;
      if (asTable) {
        builder.require(
            name,
            List.of("t" + before, "t" + after),
            v -> v.number("t" + after) >= v.number("t" + before) + durations[before]);
        return;
      }
      int[] sizes = {starts(after).length, starts(before).length};
      List<Sum.Term> terms =
          List.of(
              term(0, starts(after)),
              term(1, LongStream.of(starts(before)).map(t -> -t).toArray()));
      Sum sum = new Sum(sizes, terms, 0, Sum.Limit.hard(durations[before]), null, 0);
      builder.constraint(new Constraint(name, new int[] {after, before}, sum));
    }

    static Sum.Term term(int position, long[] amounts) {
      return new Sum.Term(
          new int[] {position}, new DenseTable(new int[] {amounts.length}, 0, amounts));
    }

    void exclude(List<Integer> users) {
      builder.constraint(
          new Constraint(
              "machine" + users,
              users.stream().mapToInt(Integer::intValue).toArray(),
              Cumulative.noOverlap(
                  users.stream().map(this::starts).toArray(long[][]::new),
                  users.stream().mapToLong(task -> durations[task]).toArray())));
    }

    /** The least score of a feasible schedule, over every order in which jobs can take turns. */
    long optimum(Problem problem, int[] done, int[] starts) {
      long best = Long.MAX_VALUE;
      boolean complete = true;
      for (int job = 0; job < jobs; job++) {
        if (done[job] < stages) {
          complete = false;
          int task = job * stages + done[job];
          starts[task] = earliest(task, done, starts);
          done[job]++;
          best = Math.min(best, optimum(problem, done, starts));
          done[job]--;
        }
      }
      if (!complete) {
        return best;
      }
      starts[tasks] = releases[tasks];
      for (int task = stages - 1; task < tasks; task += stages) {
        starts[tasks] = Math.max(starts[tasks], starts[task] + durations[task]);
      }
      int count = problem.variables().size();
      return Arrays.stream(starts, 0, count).anyMatch(start -> start > horizon)
          ? Long.MAX_VALUE
          : problem.score(IntStream.range(0, count).map(t -> starts[t] - releases[t]).toArray());
    }

    int earliest(int task, int[] done, int[] starts) {
      int start = releases[task];
      for (int other = 0; other < tasks; other++) {
        List<Integer> pair = List.of(task, other);
        boolean clash =
            durations[task] * durations[other] > 0
                && machines.stream().anyMatch(users -> users.containsAll(pair));
        if (other % stages < done[other / stages] && (clash || other / stages == task / stages)) {
          start = Math.max(start, starts[other] + durations[other]);
        }
      }
      return start;
    }
  }

  private static Simulation auto(Problem problem, long seed) {
    return Simulation.of(problem).algorithm("auto").param("exact", "no").seed(seed);
  }

  private static void assertSound(Result result) {
    assertThat(result.ending().error()).isEmpty();
    assertThat(result.status()).isIn(Status.CONVERGED, Status.LIMIT);
    assertThat(result.methods().toString()).contains("job shop");
    Guarantees.assertTrueCost(result);
    assertThat(result.curve().stream().map(row -> -row.score()).toList()).isSorted();
  }

  @Test
  void smallShopsMostlyEndAtTheOptimumAndNeverBelowTheirBound() {
    AtomicInteger feasible = new AtomicInteger();
    AtomicInteger optimal = new AtomicInteger();
    AtomicInteger proved = new AtomicInteger();
    forSeeds(
        84,
        seed -> {
          // The shorter horizons are deadlines that matter, or that cannot be met.
          Sample shop = new Sample(seed, 3, 3, seed % 2 == 0 ? 60 : 16);
          Problem problem = shop.builder.build();
          long optimum = shop.optimum(problem, new int[3], new int[10]);
          Result result = auto(problem, seed).rounds(40).solve();
          assertSound(result);
          assertThat(result.cost().violations() == 0).isEqualTo(optimum != Long.MAX_VALUE);
          if (optimum != Long.MAX_VALUE) {
            long bound = result.bound().orElseThrow().longValueExact();
            assertThat(problem.objective() == Objective.MIN ? bound : -bound)
                .isLessThanOrEqualTo(optimum);
            feasible.incrementAndGet();
            optimal.addAndGet(problem.score(result.values()) == optimum ? 1 : 0);
            proved.addAndGet(result.optimality().equals("optimal") ? 1 : 0);
          }
        });
    assertThat(feasible.get()).isBetween(50, 83);
    assertThat(optimal.get()).isGreaterThanOrEqualTo(feasible.get() * 95 / 100);
    assertThat(proved.get()).isGreaterThan(feasible.get() / 4);
  }

  @Test
  void delaysThatReorderMessagesChangeNothing() {
    forSeeds(
        14,
        seed -> {
          Problem problem = new Sample(seed, 6, 5, 70).builder.build();
          Result prompt = auto(problem, seed).rounds(10).solve();
          Result delayed =
              auto(problem, seed).network(Guarantees.network(1 + seed % 6)).rounds(10).solve();
          assertSound(delayed);
          assertThat(delayed.cost().violations()).isZero();
          assertThat(delayed.values()).isEqualTo(prompt.values());
        });
  }

  @Test
  void withNoLimitItEndsByItselfAndGoesOnFromAFeasibleStart() {
    forSeeds(
        6,
        seed -> {
          Problem problem = new Sample(seed, 5, 4, 70).builder.build();
          Result first = auto(problem, seed).param("effort", "0.05").solve();
          assertSound(first);
          assertThat(first.status()).isEqualTo(Status.CONVERGED);
          Problem resumed = problem.startingFrom(first.values(), "", List.of());
          Result second = auto(resumed, seed + 1).rounds(1).solve();
          assertSound(second);
          assertThat(problem.score(second.values()))
              .isLessThanOrEqualTo(problem.score(first.values()));
        });
  }

  private static boolean isShopWith(Consumer<Sample> change) {
    Sample shop = new Sample(0, 3, 3, 30);
    change.accept(shop);
    return !ShopMethod.briefs(shop.builder.build()).isEmpty();
  }

  @Test
  void onlyAShopIsTakenForOne() {
    List<String> one = List.of("t0");
    List<String> two = List.of("t0", "t4");
    assertThat(isShopWith(shop -> shop.precede(0, 4, true))).isTrue();
    assertThat(isShopWith(shop -> shop.builder.require("due", one, v -> v.number("t0") < 9)))
        .isTrue();
    assertThat(isShopWith(shop -> shop.precede(2, 0, false))).as("a cycle").isFalse();
    assertThat(isShopWith(shop -> shop.exclude(shop.machines.get(0)))).as("twice").isFalse();
    assertThat(isShopWith(shop -> shop.builder.require("gap", one, v -> v.number("t0") != 9)))
        .isFalse();
    assertThat(isShopWith(shop -> shop.builder.constraint("early", one, v -> -v.number("t0"))))
        .isFalse();
    assertThat(isShopWith(shop -> shop.builder.require("apart", two, v -> !v.same("t0", "t4"))))
        .isFalse();
    assertThat(
            isShopWith(
                shop ->
                    shop.builder.constraint(
                        "soft", two, v -> v.number("t4") > v.number("t0") ? 0 : 5)))
        .isFalse();
  }
}
