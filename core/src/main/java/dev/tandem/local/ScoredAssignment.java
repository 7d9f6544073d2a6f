package dev.tandem.local;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.problem.Constraint;
import dev.tandem.problem.Problem;
import dev.tandem.problem.Scoring;
import dev.tandem.problem.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A whole problem's values, and what changing them does to its score. Its memory is linear in the
 * constraints' widths, and a move costs each wide constraint once. For one thread.
 */
@API(status = INTERNAL)
public final class ScoredAssignment {
  private static final class Wide {
    final RunningCost running;
    long score;
    boolean stale;

    Wide(RunningCost running) {
      this.running = running;
    }
  }

  private static final int VALUES_PER_POINT = 256;

  private record Place(Wide constraint, int position) {}

  private final List<Variable> variables;
  private final Scoring scoring;
  private final int[] values;
  private final List<List<Constraint>> narrow = new ArrayList<>();
  private final List<List<Place>> wide = new ArrayList<>();
  private final List<Wide> stale = new ArrayList<>();
  private long change;

  /** Keeps {@code values} up to date. Nothing else may change them. */
  public ScoredAssignment(Problem problem, int[] values) {
    this.scoring = problem.scoring();
    this.variables = problem.variables();
    this.values = values;
    for (int variable = 0; variable < values.length; variable++) {
      narrow.add(new ArrayList<>());
      wide.add(List.of());
    }
    problem.constraints().forEach(this::add);
  }

  private void add(Constraint constraint) {
    if (constraint.arity() <= RunningCost.NARROW) {
      for (int position = 0; position < constraint.arity(); position++) {
        narrow.get(constraint.variable(position)).add(constraint);
      }
      return;
    }
    int[] tuple = new int[constraint.arity()];
    Arrays.setAll(tuple, position -> values[constraint.variable(position)]);
    Wide kept = new Wide(RunningCost.of(constraint.function(), tuple));
    kept.score = scoreOf(kept.running);
    for (int position = 0; position < tuple.length; position++) {
      int variable = constraint.variable(position);
      if (wide.get(variable).isEmpty()) {
        wide.set(variable, new ArrayList<>());
      }
      wide.get(variable).add(new Place(kept, position));
    }
  }

  public void set(int variable, int value) {
    if (values[variable] == value) {
      return;
    }
    change -= narrowScore(variable);
    values[variable] = value;
    change += narrowScore(variable);
    for (Place place : wide.get(variable)) {
      place.constraint.running.set(place.position, value);
      if (!place.constraint.stale) {
        place.constraint.stale = true;
        stale.add(place.constraint);
      }
    }
  }

  /** By how much the score has risen since the last call. */
  public long takeChange() {
    long total = change;
    change = 0;
    while (!stale.isEmpty()) {
      Wide constraint = stale.remove(stale.size() - 1);
      total -= constraint.score;
      constraint.score = scoreOf(constraint.running);
      constraint.stale = false;
      total += constraint.score;
    }
    return total;
  }

  /** Whether another value of one variable would lower the score. It can be preempted. */
  public boolean canImprove(int variable) {
    int held = values[variable];
    List<Place> places = wide.get(variable);
    long present = narrowScore(variable);
    long leastWide = 0;
    for (Place place : places) {
      RunningCost running = place.constraint.running;
      present += scoreOf(running);
      leastWide += running.leastScore(scoring);
    }
    boolean better = false;
    for (int value = 0; !better && value < variables.get(variable).domain().size(); value++) {
      if (value % VALUES_PER_POINT == 0) {
        Preemption.point();
      }
      values[variable] = value;
      long score = narrowScore(variable);
      if (value != held && score + leastWide < present) {
        for (Place place : places) {
          place.constraint.running.set(place.position, value);
          score += scoreOf(place.constraint.running);
        }
        better = score < present;
      }
    }
    values[variable] = held;
    places.forEach(place -> place.constraint.running.set(place.position, held));
    return better;
  }

  private long scoreOf(RunningCost running) {
    return scoring.score(running.function(), running.cost());
  }

  private long narrowScore(int variable) {
    long sum = 0;
    for (Constraint constraint : narrow.get(variable)) {
      sum += scoring.score(constraint.function(), constraint.cost(values));
    }
    return sum;
  }
}
