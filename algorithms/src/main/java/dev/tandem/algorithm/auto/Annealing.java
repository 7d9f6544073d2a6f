package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.auto.budget.SearchBudget;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Cools its replicas, and then reheats regions of them until that stops paying. Each new cycle
 * starts afresh, and cools more slowly. Better replicas replace worse ones as it goes.
 */
final class Annealing implements Strategy {
  private static final double LONGEST_COOLING = 48;

  /** The share of replicas that are replaced after a stage of cooling, and after some trials. */
  private static final double REPLACED_IN_COOLING = 0.1;

  private static final double REPLACED_IN_TRIALS = 0.05;
  private static final int TRIALS_PER_REPLACEMENT = 4;

  /**
   * A cycle ends once every agent has been the centre so often for nothing, and as many stages
   * more.
   */
  private static final int PATIENCE = 30;

  /** With no time for that, this share of the time that is left goes to one long cooling. */
  private static final double LONG_COOLING_SHARE = 0.8;

  private final List<Replica> replicas;
  private final List<Replica> scouts;
  private final Survey survey;
  private final Reheating reheating;
  private final SearchBudget budget;
  private final List<Double> firstScores = new ArrayList<>();
  private CoolingRange range;
  private int cycle;
  private double coolingStages = Portfolio.FIRST_STAGES;
  private double progress;
  private boolean measuring;
  private int trials;
  private int improvedAt;
  private long best = Long.MAX_VALUE;

  /** Takes over what {@code scouts} save, when it beats its own replicas. They must plan first. */
  Annealing(
      List<Replica> replicas,
      List<Replica> scouts,
      Survey survey,
      Reheating reheating,
      SearchBudget budget) {
    this.replicas = replicas;
    this.scouts = scouts;
    this.survey = survey;
    this.reheating = reheating;
    this.budget = budget;
    this.range = new CoolingRange(reheating.hot(), Reheating.COLD);
  }

  @Override
  public void plan() {
    if (measuring) {
      measure();
    }
    double patience = PATIENCE * (double) survey.agents() / replicas.size();
    if (progress == 1 && cycle == 0 && budget.stagesLeft() < patience) {
      beginCycle(LONG_COOLING_SHARE * budget.stagesLeft());
    } else if (progress == 1 && trials - improvedAt > PATIENCE + patience) {
      beginCycle(Math.min(LONGEST_COOLING, 2 * coolingStages));
    }
    if (progress < 1) {
      cool();
    } else {
      reheat();
    }
  }

  private void measure() {
    for (int sweep = 0; sweep < Replica.SWEEPS; sweep++) {
      int after = sweep;
      firstScores.add(
          replicas.stream()
              .mapToDouble(replica -> (double) replica.path()[after])
              .average()
              .orElseThrow());
    }
    if (progress == 1) {
      range = range.narrowedTo(firstScores);
      measuring = false;
    }
  }

  private void beginCycle(double stages) {
    // A cooling that is shorter than the last one would only lose what that found.
    if (stages > Portfolio.FIRST_STAGES) {
      cycle++;
      coolingStages = stages;
      progress = 0;
      trials = 0;
      improvedAt = 0;
      best = Long.MAX_VALUE;
    }
  }

  private void cool() {
    double left = Math.min((1 - progress) * coolingStages, budget.stagesLeft());
    boolean last = left < 1.5;
    double next = last ? 1 : progress + (1 - progress) / left;
    // Violations would drown the costs in the scores.
    measuring = cycle == 0 && !survey.hasViolations();
    if (progress > 0 && cycle > 0) {
      replaceWorst(REPLACED_IN_COOLING);
    }
    for (Replica replica : replicas) {
      reheating.cool(replica, range.at(progress), range.at(next), last);
      replica.turn().setWatched(measuring);
    }
    progress = next;
  }

  private void reheat() {
    for (Replica replica : replicas) {
      if (replica.score() < best) {
        best = replica.score();
        improvedAt = trials;
      }
      if (trials == 0) {
        replica.save();
      } else {
        reheating.judge(replica);
      }
    }

    if (++trials % TRIALS_PER_REPLACEMENT == 0) {
      replaceWorst(REPLACED_IN_TRIALS);
    }
    for (Replica scout : scouts) {
      if (scout.savedScore() < best && (scout.turn().getSave() || isStuck())) {
        best = scout.savedScore();
        improvedAt = trials;
        Collections.max(replicas, Comparator.comparingLong(Replica::score)).restore(scout);
      }
    }
    replicas.forEach(reheating::reheat);
  }

  /** A fresh cycle does not take old states back, unless it has no feasible one of its own. */
  private boolean isStuck() {
    return replicas.stream().allMatch(replica -> replica.violations() > 0);
  }

  private void replaceWorst(double share) {
    List<Replica> ranked =
        replicas.stream().sorted(Comparator.comparingLong(Replica::score)).toList();
    for (int i = 0; i < Math.round(share * ranked.size()); i++) {
      ranked.get(i).save();
      ranked.get(ranked.size() - 1 - i).restore(ranked.get(i));
    }
  }
}
