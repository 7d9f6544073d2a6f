package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.auto.budget.SearchBudget;
import dev.tandem.proto.v1.AutoOrder;
import dev.tandem.proto.v1.SearchStage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Shares the replicas among the strategies that suit a component, and looks out for the best. */
final class Portfolio {
  /** The stages of the first, quick cooling. */
  static final int FIRST_STAGES = 6;

  /** Fewer replicas than this are run only where their arithmetic would swamp the messages. */
  private static final int ENOUGH_REPLICAS = 16;

  /**
   * In a large component all replicas end much alike, and one long search beats many short ones.
   */
  private static final double MOST_AGENTS_TIMES_REPLICAS = 30_000;

  /** In a larger component, a fresh start never catches up with a search that is under way. */
  private static final int MOST_AGENTS_TO_RESTART = 200;

  private final Survey survey;
  private final CostStatistics costs;
  private final List<Replica> replicas;
  private final Map<String, Strategy> strategies = new LinkedHashMap<>();
  private long best = Long.MAX_VALUE;
  private int stages;
  private SearchStage underWay = SearchStage.getDefaultInstance();

  Portfolio(Survey survey, CostStatistics costs, SearchBudget budget, SplittableRandom random) {
    this.survey = survey;
    this.costs = costs;
    this.replicas = IntStream.range(0, replicaCount(survey, costs)).mapToObj(Replica::new).toList();
    budget.searches(survey.mostAssignments(), Replica.SWEEPS * replicas.size());
    Reheating reheating = new Reheating(survey, costs, random);
    int count = replicas.size();
    int quarter = Math.max(1, count / 4);
    List<Replica> annealed;
    List<Replica> scouts = List.of();
    if (!costs.vary()) {
      // Weights find an assignment that violates nothing, and annealing the best if there is none.
      boolean hard = survey.hard() > 0;
      annealed = replicas.subList(0, Math.max(1, hard ? count / 8 : count / 3));
      strategies.put(
          "constraint weights",
          new Weighting(
              replicas.subList(annealed.size(), count),
              hard ? Weighting.RESTLESS : Weighting.PATIENT,
              random));
    } else if (costs.hasSums() || survey.hasViolations()) {
      annealed = replicas.subList(0, costs.hasSums() ? quarter : count / 2);
      scouts = replicas.subList(annealed.size(), count);
      strategies.put(
          costs.hasSums() ? "graded sums at fixed temperatures" : "constraint weights",
          new FeasibleFirst(
              scouts,
              new Ladder(scouts, costs),
              new Weighting(scouts, Weighting.RESTLESS, random)));
    } else if (survey.agents() <= MOST_AGENTS_TO_RESTART) {
      annealed = replicas.subList(0, count - quarter);
      scouts = replicas.subList(annealed.size(), count);
      strategies.put("quick restarts", new Restarts(scouts, reheating));
    } else {
      annealed = replicas;
    }
    strategies.put(
        "annealing with regional reheating",
        new Annealing(annealed, scouts, survey, reheating, budget));
  }

  /** Replicas share the messages, so they are cheap until their arithmetic takes as long. */
  private static int replicaCount(Survey survey, CostStatistics costs) {
    double even = (double) survey.messageWork() / (double) survey.lookUps();
    // Only a region moves in most replicas that have costs, while all the others move everywhere.
    double balanced =
        Math.max(Math.min(ENOUGH_REPLICAS, 4 * even), (costs.vary() ? 2 : 0.3) * even);
    double bySize = MOST_AGENTS_TIMES_REPLICAS / (double) survey.agents();
    return (int) Math.max(2, Math.min(ReplicaSearch.MOST_REPLICAS, Math.min(balanced, bySize)));
  }

  boolean hasCosts() {
    return costs.vary();
  }

  double workPerStage() {
    return Replica.SWEEPS * (double) (survey.messageWork() + replicas.size() * survey.lookUps());
  }

  boolean hasAFirstAnswer() {
    return stages >= FIRST_STAGES;
  }

  Set<String> methods() {
    return strategies.keySet();
  }

  SearchStage nextStage() {
    strategies.values().forEach(Strategy::plan);
    SearchStage.Builder stage =
        SearchStage.newBuilder()
            .setSweeps(Replica.SWEEPS)
            .setCostShift(costs.costShift())
            .setCostPull(costs.vary() ? (float) (1 / costs.sigma()) : 0)
            .setViolationPull((float) survey.agents());
    replicas.forEach(replica -> stage.addTurns(replica.turn()));
    underWay = stage.build();
    return underWay;
  }

  /** Takes a stage's outcome, and returns its best state if that seems the best so far. */
  Optional<AutoOrder.Nominate> hear(PollReport report) {
    SearchTask.Report outcome = SearchTask.Report.decode(underWay, report);
    AutoOrder.Nominate nominee = null;
    stages++;
    for (Replica replica : replicas) {
      replica.hear(outcome.changes(), outcome.lots()[replica.index]);
      long[] path = replica.path();
      for (int i = 0; i < path.length; i++) {
        if (path[i] < best) {
          best = path[i];
          nominee =
              AutoOrder.Nominate.newBuilder()
                  .setSweep(Replica.SWEEPS - path.length + i)
                  .setReplica(replica.index)
                  .build();
        }
      }
    }
    return Optional.ofNullable(nominee);
  }
}
