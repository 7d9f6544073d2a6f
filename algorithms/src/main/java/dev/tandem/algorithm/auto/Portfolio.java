package dev.tandem.algorithm.auto;

import dev.tandem.algorithm.auto.replicas.ReplicaSearch;
import dev.tandem.algorithm.auto.replicas.Tally;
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
  private final Terrain terrain;
  private final List<Lane> lanes;
  private final Map<String, Strategy> strategies = new LinkedHashMap<>();
  private long best = Long.MAX_VALUE;
  private int stages;

  Portfolio(Survey survey, Terrain terrain, SearchBudget budget, SplittableRandom random) {
    this.survey = survey;
    this.terrain = terrain;
    this.lanes = IntStream.range(0, replicas(survey, terrain)).mapToObj(Lane::new).toList();
    Reheating reheating = new Reheating(survey, terrain, random);
    int count = lanes.size();
    int quarter = Math.max(1, count / 4);
    List<Lane> annealed;
    List<Lane> scouts = List.of();
    if (!terrain.hasCosts()) {
      // Weights find an assignment that violates nothing, and annealing the best if there is none.
      boolean hard = survey.hard() > 0;
      annealed = lanes.subList(0, Math.max(1, hard ? count / 8 : count / 3));
      strategies.put(
          "constraint weights",
          new Weighting(
              lanes.subList(annealed.size(), count),
              hard ? Weighting.RESTLESS : Weighting.PATIENT,
              random));
    } else if (terrain.sums() || survey.hasViolations()) {
      annealed = lanes.subList(0, terrain.sums() ? quarter : count / 2);
      scouts = lanes.subList(annealed.size(), count);
      strategies.put(
          terrain.sums() ? "graded sums at fixed temperatures" : "constraint weights",
          new FeasibleFirst(
              scouts,
              new Ladder(scouts, terrain),
              new Weighting(scouts, Weighting.RESTLESS, random)));
    } else if (survey.agents() <= MOST_AGENTS_TO_RESTART) {
      annealed = lanes.subList(0, count - quarter);
      scouts = lanes.subList(annealed.size(), count);
      strategies.put("quick restarts", new Restarts(scouts, reheating));
    } else {
      annealed = lanes;
    }
    strategies.put(
        "annealing with regional reheating",
        new Annealing(annealed, scouts, survey, reheating, budget));
  }

  /** Replicas share the messages, so they are cheap until their arithmetic takes as long. */
  private static int replicas(Survey survey, Terrain terrain) {
    double even = (double) survey.messageWork() / (double) survey.lookUps();
    // Only a region moves in most replicas that have costs, while all the others move everywhere.
    double balanced =
        Math.max(Math.min(ENOUGH_REPLICAS, 4 * even), (terrain.hasCosts() ? 2 : 0.3) * even);
    double bySize = MOST_AGENTS_TIMES_REPLICAS / (double) survey.agents();
    return (int) Math.max(2, Math.min(ReplicaSearch.MOST_REPLICAS, Math.min(balanced, bySize)));
  }

  boolean hasCosts() {
    return terrain.hasCosts();
  }

  double workPerStage() {
    return Lane.SWEEPS * (double) (survey.messageWork() + lanes.size() * survey.lookUps());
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
            .setSweeps(Lane.SWEEPS)
            .setCostShift(terrain.costShift())
            .setCostPull(terrain.hasCosts() ? (float) (1 / terrain.sigma()) : 0)
            .setViolationPull((float) survey.agents());
    lanes.forEach(lane -> stage.addTurns(lane.turn()));
    return stage.build();
  }

  /** Takes a stage's outcome, and returns its best state if that seems the best so far. */
  Optional<AutoOrder.Nominate> hear(Tally tally, long[] lots) {
    AutoOrder.Nominate nominee = null;
    stages++;
    for (Lane lane : lanes) {
      lane.hear(tally, lots[lane.index]);
      long[] path = lane.path();
      for (int i = 0; i < path.length; i++) {
        if (path[i] < best) {
          best = path[i];
          nominee =
              AutoOrder.Nominate.newBuilder()
                  .setSweep(Lane.SWEEPS - path.length + i)
                  .setReplica(lane.index)
                  .build();
        }
      }
    }
    return Optional.ofNullable(nominee);
  }
}
