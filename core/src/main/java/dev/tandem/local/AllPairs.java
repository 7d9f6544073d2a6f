package dev.tandem.local;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.protobuf.ByteString;
import dev.tandem.problem.ComputedFunction;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Cumulative;
import dev.tandem.problem.Declared;
import dev.tandem.problem.InputException;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Tuples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * What it takes to make every two variables of each constraint neighbours. It is found without
 * listing the pairs. A <i>link</i> is one variable's end of a pair.
 */
@API(status = INTERNAL)
public final class AllPairs {
  /** The least that a link of a wide constraint takes in a {@link LocalProblem}. */
  public static final int BYTES_PER_LINK = 40;

  /** So many links fit in any heap that Tandem runs in, and are listed in a moment. */
  private static final long FEW_LINKS = 500_000;

  /** About how many look-ups in a table it takes to move a task in a {@link Profile}. */
  private static final int STEPS_PER_TASK = 20;

  private final Problem problem;
  private final List<Constraint> wide;

  public AllPairs(Problem problem) {
    this.problem = problem;
    this.wide = problem.constraints().stream().filter(c -> c.arity() > RunningCost.NARROW).toList();
  }

  /** Whether the wide constraints add few links. It does not depend on the heap. */
  public boolean areFew() {
    return !exceed(FEW_LINKS);
  }

  /** False only if the wide constraints' links alone would overflow the heap. */
  public boolean fit(int bytesPerLink) {
    return !exceed(Runtime.getRuntime().maxMemory() / bytesPerLink);
  }

  /** Throws {@link InputException} unless they {@link #fit}. */
  public void requireRoom(String algorithm, int bytesPerLink) {
    if (!fit(bytesPerLink)) {
      throw overHeap(algorithm);
    }
  }

  public InputException overHeap(String algorithm) {
    return new InputException(
        refusal(
                algorithm,
                "cannot fit in Java's %d MB".formatted(Runtime.getRuntime().maxMemory() >> 20))
            + ", or give Java more, as with TANDEM_JAVA_OPTS=-Xmx8g");
  }

  /** Says what the trouble with the links is, and what needs none. */
  public String refusal(String algorithm, String trouble) {
    Constraint widest = widest();
    return String.format(
        Locale.ROOT,
        "%s links every two variables of a constraint, and those links %s. The widest"
            + " constraint is %s, with %,d variables. %s --algorithm auto, which needs no such"
            + " links%s",
        algorithm,
        trouble,
        widest.name(),
        widest.arity(),
        widest.function() instanceof Declared ? "Use" : "Declare it as a sum if it is one, and use",
        widest.function() instanceof Declared ? "" : " for a sum");
  }

  /** The least that an agent's links take, as far as its wide constraints tell. */
  public static long leastBytes(LocalProblem local) {
    int widest = local.constraints().stream().mapToInt(Constraint::arity).max().orElse(0);
    return widest > RunningCost.NARROW ? (widest - 1L) * BYTES_PER_LINK : 0;
  }

  /** There must be a wide constraint. */
  public Constraint widest() {
    return wide.stream().max(Comparator.comparingInt(Constraint::arity)).orElseThrow();
  }

  private boolean exceed(long most) {
    if (wide.stream().mapToLong(c -> c.arity() * (c.arity() - 1L)).sum() <= most) {
      return false;
    }
    int variables = problem.variables().size();
    List<List<Constraint>> touching = Kernels.byVariable(variables, wide);
    int[] lastLinkedTo = new int[variables];
    Arrays.fill(lastLinkedTo, -1);
    long links = 0;
    for (int variable = 0; variable < variables && links <= most; variable++) {
      lastLinkedTo[variable] = variable;
      for (Constraint constraint : touching.get(variable)) {
        for (int i = 0; i < constraint.arity(); i++) {
          links += lastLinkedTo[constraint.variable(i)] == variable ? 0 : 1;
          lastLinkedTo[constraint.variable(i)] = variable;
        }
      }
    }
    return links > most;
  }

  /** About how many look-ups it takes to try all the values of every pair in a constraint. */
  public static double searchSteps(Constraint constraint) {
    CostFunction function = constraint.function();
    int[] sizes = Tuples.sizes(function);
    double values = Arrays.stream(sizes).asDoubleStream().sum();
    double ownPairs = Arrays.stream(sizes).asDoubleStream().map(size -> size * size).sum();
    int steps = sizes.length;
    if (function instanceof Declared) {
      steps = function instanceof Cumulative ? STEPS_PER_TASK : 1;
    } else if (function instanceof ComputedFunction formula) {
      steps = formula.stepsPerTuple();
    }
    return (values * values - ownPairs) / 2 * steps;
  }

  /**
   * A graph by which to share variables among nodes: that of the constraints if its links are
   * {@linkplain #areFew few}, and otherwise one in which each wide constraint is a chain.
   */
  public List<LocalProblem> graphToPlace() {
    if (areFew()) {
      return Kernels.split(problem);
    }
    List<IntStream.Builder> links = new ArrayList<>();
    problem.variables().forEach(unused -> links.add(IntStream.builder()));
    for (Constraint constraint : problem.constraints()) {
      int reach = constraint.arity() > RunningCost.NARROW ? 1 : RunningCost.NARROW;
      for (int i = 0; i < constraint.arity(); i++) {
        for (int j = Math.max(0, i - reach); j < i; j++) {
          links.get(constraint.variable(i)).add(constraint.variable(j));
          links.get(constraint.variable(j)).add(constraint.variable(i));
        }
      }
    }
    return Kernels.split(
        problem,
        links.stream()
            .map(its -> new Brief(its.build().sorted().distinct().toArray(), ByteString.EMPTY))
            .toList());
  }
}
