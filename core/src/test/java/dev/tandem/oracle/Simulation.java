package dev.tandem.oracle;

import dev.tandem.algorithm.Algorithm;
import dev.tandem.algorithm.Algorithms;
import dev.tandem.algorithm.Parameters;
import dev.tandem.delay.Delay;
import dev.tandem.delay.Network;
import dev.tandem.delay.Span;
import dev.tandem.problem.Problem;
import dev.tandem.run.Accounting;
import dev.tandem.run.Cut;
import dev.tandem.run.Mode;
import dev.tandem.run.Result;
import dev.tandem.run.RunPlan;
import dev.tandem.sim.Simulator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Sets up a simulated run, with the defaults and the names of the API's solver. */
public final class Simulation {
  private final Problem problem;
  private final Map<String, String> parameters = new HashMap<>();
  private Optional<Algorithm<?>> chosen = Optional.empty();
  private Network network = Network.of(Delay.NONE);
  private Accounting accounting = Accounting.TANDEM;
  private boolean fifo;
  private long seed;
  private Optional<Span> timeout = Optional.empty();
  private OptionalInt rounds = OptionalInt.empty();

  private Simulation(Problem problem) {
    this.problem = problem;
  }

  public static Simulation of(Problem problem) {
    return new Simulation(problem);
  }

  public Simulation algorithm(String name) {
    return algorithm(Algorithms.named(name));
  }

  public Simulation algorithm(Algorithm<?> algorithm) {
    chosen = Optional.of(algorithm);
    return this;
  }

  public Simulation delay(String spec) {
    return network(Network.of(Delay.parse(spec)));
  }

  public Simulation network(Network links) {
    network = links;
    return this;
  }

  public Simulation param(String key, String value) {
    parameters.put(key, value);
    return this;
  }

  public Simulation fifo(boolean inOrder) {
    fifo = inOrder;
    return this;
  }

  public Simulation accounting(Accounting charges) {
    accounting = charges;
    return this;
  }

  public Simulation seed(long value) {
    seed = value;
    return this;
  }

  public Simulation timeout(String limit) {
    timeout = Optional.of(Span.parse(limit));
    return this;
  }

  public Simulation rounds(int limit) {
    rounds = OptionalInt.of(limit);
    return this;
  }

  public Result solve() {
    Algorithm<?> algorithm = chosen.orElseGet(() -> Algorithms.named("lamdls2"));
    RunPlan plan =
        new RunPlan(
            problem,
            algorithm,
            Parameters.of(algorithm, parameters),
            Mode.SIM,
            network,
            fifo,
            seed,
            timeout,
            rounds,
            accounting);
    Cut cut = new Cut(plan, unused -> {});
    return new Result(plan, cut, Simulator.run(plan, cut, System.nanoTime(), () -> false));
  }
}
