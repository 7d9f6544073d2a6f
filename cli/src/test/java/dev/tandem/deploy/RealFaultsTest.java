package dev.tandem.deploy;

import static dev.tandem.deploy.Processes.tandem;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Solver;
import dev.tandem.api.Trials;
import dev.tandem.cluster.Cluster;
import dev.tandem.cluster.RunObserver;
import dev.tandem.deploy.Processes.Child;
import dev.tandem.oracle.Await;
import dev.tandem.problem.Problem;
import dev.tandem.run.Result;
import dev.tandem.run.Status;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs on four real nodes that are killed, frozen, restarted and drained. The seed fixes the
 * problems and the faults, but not the machine's timing. Too slow for CI: {@code mvn test
 * -Dgroups=real-faults -DexcludedGroups=none [-Dfaults.seed=N] [-Dfaults.timeout=SECONDS]}.
 */
@Tag("extra")
@Tag("real-faults")
class RealFaultsTest {
  private static final int RUNS = 50;
  private static final int NODES = 4;

  /** They let the next run begin while others restart. */
  private static final int SPARES = 4;

  private enum Fault {
    KILL,
    FREEZE,
    RESTART,
    SIGTERM
  }

  @TempDir Path folder;
  private Processes processes;
  private final List<Child> nodes = new ArrayList<>();
  private final List<String> addresses = new ArrayList<>();
  private final List<Child> frozen = new ArrayList<>();
  private final List<Child> struck = new ArrayList<>();
  private final List<Child> drained = new ArrayList<>();
  private final Map<Fault, Integer> dealt = new EnumMap<>(Fault.class);

  private Child start(String address) {
    return processes.start(tandem(List.of(), "node", "--listen", address));
  }

  @Test
  @Timeout(3600)
  void noRunHangsRisesOrEndsWrong() {
    long seed = Long.getLong("faults.seed", 1);
    try (Processes all = new Processes(folder)) {
      processes = all;
      for (int i = 0; i < NODES + SPARES; i++) {
        // Nothing else takes ports on these addresses while a node is down.
        nodes.add(start("127.0.0." + (i + 2) + ":0"));
      }
      nodes.forEach(node -> addresses.add(node.await("listening on (.*)\n")));
      Random random = new Random(seed);
      int recoveries = 0;
      int runsThatRecovered = 0;
      for (int run = 1; run <= RUNS; run++) {
        Result result = new Trial(new Random(random.nextLong()), mend()).solve();
        int faults = result.ending().faults().size();
        System.out.printf("seed %d, run %d: %d recoveries%n", seed, run, faults);
        recoveries += faults;
        runsThatRecovered += Math.min(1, faults);
      }
      drained.forEach(Child::succeed);
      System.out.printf("%s: %d recoveries in %d runs%n", dealt, recoveries, runsThatRecovered);
      assertThat(runsThatRecovered).as("runs that a fault reached in time").isGreaterThan(RUNS / 2);
    }
  }

  private void thaw() {
    frozen.forEach(node -> processes.signal("CONT", node));
    frozen.clear();
  }

  /** Restarts the nodes that have ended, and returns the numbers of four that are free. */
  private List<Integer> mend() {
    thaw();
    List<Integer> free = new ArrayList<>();
    Await.until(
        "free nodes",
        () -> {
          free.clear();
          for (int i = 0; i < nodes.size(); i++) {
            Child node = nodes.get(i);
            if (!node.process().isAlive()) {
              assertThat(struck).as("a node ended by itself: %s", node.err()).contains(node);
              nodes.set(i, start(addresses.get(i)));
            } else if (!struck.contains(node) && isFree(node)) {
              free.add(i);
            }
          }
          return free.size() >= NODES;
        });
    return free.subList(0, NODES);
  }

  private static boolean isFree(Child node) {
    String log = node.err().strip();
    String last = log.substring(log.lastIndexOf('\n') + 1);
    return node.out().contains("listening on") && !last.matches(".*(joined epoch|hosting) .*");
  }

  /** One run. Faults come at drawn points of its curve, or in the middle of a recovery. */
  private final class Trial implements RunObserver {
    private final Random random;
    private final List<Integer> victims;
    private final List<String> cluster;
    private final List<BigDecimal> curve = new ArrayList<>();
    private int faultsLeft;
    private int nextFaultAtRow;

    Trial(Random random, List<Integer> chosen) {
      victims = new ArrayList<>(chosen);
      cluster = chosen.stream().map(addresses::get).toList();
      this.random = random;
      Collections.shuffle(victims, random);
      faultsLeft = 1 + random.nextInt(2);
      nextFaultAtRow = 2 + random.nextInt(8);
    }

    Result solve() {
      Problem problem = Trials.problem(30, random.nextLong());
      Result result =
          Solver.of(problem)
              .algorithm(random.nextBoolean() ? "lamdls2" : "mgm2")
              .on(Cluster.at(cluster).withWait(Await.LIMIT))
              .faultTimeout(Duration.ofSeconds(Long.getLong("faults.timeout", 2)))
              .delay("uniform:10ms")
              .seed(random.nextInt(1000))
              .timeout(Await.LIMIT)
              .observe(this)
              .onSnapshot(
                  row -> {
                    curve.add(row.cost().value());
                    if (curve.size() == nextFaultAtRow) {
                      strike();
                    }
                  })
              .solve();
      assertThat(result.ending().error()).isEmpty();
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      Trials.assertTwoOptAndFalling(problem, result.values(), curve);
      return result;
    }

    @Override
    public void log(String runId, String message) {
      if (message.startsWith("recovering") && random.nextInt(3) == 0) {
        strike();
      } else if (message.startsWith("agents start")) {
        // A frozen node comes back with its old epoch, while the new one runs.
        thaw();
      }
    }

    private void strike() {
      if (faultsLeft == 0) {
        return;
      }
      int victim = victims.get(--faultsLeft);
      nextFaultAtRow = curve.size() + 1 + random.nextInt(8);
      Fault fault = List.of(Fault.values()).get(random.nextInt(Fault.values().length));
      dealt.merge(fault, 1, Integer::sum);
      Child node = nodes.get(victim);
      if (fault != Fault.FREEZE) {
        struck.add(node);
      }
      switch (fault) {
        case KILL -> node.kill();
        case RESTART -> {
          node.kill();
          nodes.set(victim, start(addresses.get(victim)));
        }
        case FREEZE -> {
          processes.signal("STOP", node);
          frozen.add(node);
        }
        case SIGTERM -> {
          node.process().destroy();
          drained.add(node);
        }
      }
    }
  }
}
