package dev.tandem.toolkit.breakout;

import dev.tandem.local.LocalProblem;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** An agent's constraints under its neighbours' values as last heard, with their penalties. */
final class PenalizedView {
  /** A neighbour's place in a constraint. */
  private record Place(PenalizedConstraint constraint, int position) {}

  private final LocalProblem local;
  private final PenalizedConstraint[] constraints;

  /** By slot, in the problem's order, on which both agents agree. */
  private final Place[][] shared;

  private final int[] neighborValues;
  private final double[] totals;

  PenalizedView(LocalProblem local, BreakoutRules rules) {
    this.local = local;
    this.constraints = new PenalizedConstraint[local.constraints().size()];
    this.neighborValues = new int[local.degree()];
    this.totals = new double[local.size()];
    List<List<Place>> places =
        Stream.<List<Place>>generate(ArrayList::new).limit(local.degree()).toList();
    IdentityHashMap<CostFunction, ScoreRange> ranges = new IdentityHashMap<>();
    for (int index = 0; index < constraints.length; index++) {
      Constraint constraint = local.constraints().get(index);
      ScoreRange range =
          ranges.computeIfAbsent(constraint.function(), f -> ScoreRange.of(f, local.scoring()));
      constraints[index] = new PenalizedConstraint(local, constraint, range, rules);
      for (int position = 0; position < constraint.arity(); position++) {
        int slot = local.slotOf(constraint.variable(position));
        if (slot >= 0) {
          places.get(slot).add(new Place(constraints[index], position));
        }
      }
    }
    this.shared = places.stream().map(list -> list.toArray(Place[]::new)).toArray(Place[][]::new);
  }

  void setNeighborValue(int slot, int value) {
    if (value != neighborValues[slot]) {
      neighborValues[slot] = Objects.checkIndex(value, local.neighborSize(slot));
      for (Place place : shared[slot]) {
        place.constraint().setValue(place.position(), value);
      }
    }
  }

  /** The penalised cost of each value. The array is this view's own. */
  double[] totals() {
    Arrays.fill(totals, 0);
    for (PenalizedConstraint constraint : constraints) {
      constraint.addTo(totals);
    }
    return totals;
  }

  /** This agent's part of the true score. */
  long share(int value) {
    long share = 0;
    for (PenalizedConstraint constraint : constraints) {
      share += constraint.share(value);
    }
    return share;
  }

  /** Picks the violated constraints, given a number in [0, 1) for each index. */
  void pick(int value, IntToDoubleFunction draw) {
    for (int index = 0; index < constraints.length; index++) {
      double chance = constraints[index].chanceOfViolation(value);
      if (chance >= 1 || (chance > 0 && draw.applyAsDouble(index) < chance)) {
        constraints[index].pick();
      }
    }
  }

  /** Gives the number of each constraint shared with a neighbour that this agent has picked. */
  void forEachPick(int slot, IntConsumer number) {
    for (int index = 0; index < shared[slot].length; index++) {
      if (shared[slot][index].constraint().isPicked()) {
        number.accept(index);
      }
    }
  }

  /** Notes a neighbour's pick, by its number in {@link #forEachPick}. */
  void pickedBy(int slot, int number) {
    Place place = shared[slot][number];
    place.constraint().pickedBy(place.position());
  }

  /** Ends a round: penalties evaporate, and then those that were picked rise. */
  void updatePenalties(int value) {
    for (PenalizedConstraint constraint : constraints) {
      constraint.updatePenalties(value);
    }
  }
}
