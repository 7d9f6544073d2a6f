package dev.tandem.algorithm.anneal;

import static dev.tandem.toolkit.annealing.HeatBath.between;

import dev.tandem.algorithm.Parameter;
import dev.tandem.algorithm.anneal.GapHistogram.Kind;
import dev.tandem.local.LocalProblem;
import dev.tandem.problem.Constraint;
import dev.tandem.problem.CostFunction;
import dev.tandem.problem.Scoring;
import dev.tandem.proto.v1.AnnealStage;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The root's schedule: a greedy stage that measures the {@link GapHistogram}, stages that cool, and
 * a greedy one again. It sees only sums, never a constraint or a value.
 *
 * <p>No one range of temperatures or weight of hard constraints suits every problem, so replicas
 * live on islands that differ in both. After each stage, an island's better replicas replace its
 * worse ones.
 */
final class CoolingSchedule {
  static final Parameter EFFORT =
      Parameter.decimal("effort", "multiplies the number of sweeps", 1, 0.1, 10_000);

  static final float GREEDY = Float.POSITIVE_INFINITY;

  private static final int ISLANDS = 4;
  private static final int MOST_REPLICAS = 256;

  /** Large components get fewer replicas, so that a sweep takes about this many look-ups. */
  private static final double LOOKUPS_PER_SWEEP = 8e6;

  private static final int SWEEPS = 24;
  private static final int SWEEPS_PER_STAGE = 4;
  private static final int GREEDY_SWEEPS = 2;

  /** While every replica breaks a hard constraint, cooling starts again, twice as slowly. */
  private static final int MOST_REHEATS = 3;

  private final Scoring scoring;
  private final int islandSize;
  private final int sweepsPerStage;
  private int stages;
  private int stage = -1;
  private int reheats;
  private long bestScore = Long.MAX_VALUE;
  private GapHistogram gaps = new GapHistogram(new long[0]);

  /** An agent's part of the numbers of agents, of messages a sweep and of look-ups a replica. */
  static long[] census(LocalProblem local) {
    long lookUps = 8;
    for (Constraint constraint : local.constraints()) {
      CostFunction function = constraint.function();
      if (function.arity() > 1) {
        // Not whether it is tabulated here: that depends on the heap, and the result must not.
        boolean small =
            function.arity() == 2 && (long) function.size(0) * function.size(1) <= 1 << 16;
        lookUps += small ? 1 : 4L * function.arity();
      }
    }
    return new long[] {1, local.degree(), lookUps * local.size()};
  }

  CoolingSchedule(Scoring scoring, long[] census, double effort) {
    this.scoring = scoring;
    this.islandSize =
        (int) Math.max(2, Math.min(MOST_REPLICAS, LOOKUPS_PER_SWEEP / census[2]) / ISLANDS);
    // More agents need more sweeps, as far as that stays within a few million messages.
    double longer = effort * Math.max(1, Math.min(Math.min(8, census[0] / 50.0), 1e5 / census[1]));
    this.sweepsPerStage = (int) Math.max(1, Math.round(SWEEPS_PER_STAGE * Math.sqrt(longer)));
    this.stages = (int) Math.max(2, Math.round(SWEEPS * longer / sweepsPerStage));
  }

  AnnealStage firstStage() {
    AnnealStage.Builder order = AnnealStage.newBuilder().setSweeps(GREEDY_SWEEPS);
    for (int replica = 0; replica < ISLANDS * islandSize; replica++) {
      order.addColdness(GREEDY).addHardness(0);
    }
    return order.build();
  }

  /** The last two orders are one with no sweeps, whose poll is empty, and the finish. */
  AnnealStage nextStage(long[] scores, long[] gapCounts) {
    if (scores.length == 0) {
      return AnnealStage.newBuilder().setFinish(true).build();
    }
    if (gapCounts.length > 0) {
      gaps = new GapHistogram(gapCounts);
    }
    for (long score : scores) {
      bestScore = Math.min(bestScore, score);
    }
    if (++stage > stages) {
      if (Population.violations(bestScore, scoring) == 0 || reheats == MOST_REHEATS) {
        return AnnealStage.getDefaultInstance();
      }
      reheats++;
      stage = 0;
      stages *= 2;
    }
    AnnealStage.Builder order =
        AnnealStage.newBuilder().setSweeps(stage == stages ? GREEDY_SWEEPS : sweepsPerStage);
    for (int island = 0; island < ISLANDS; island++) {
      addIsland(order, island, scores);
    }
    return order.build();
  }

  private void addIsland(AnnealStage.Builder order, int island, long[] scores) {
    int[] ranked =
        IntStream.range(island * islandSize, (island + 1) * islandSize)
            .boxed()
            .sorted(Comparator.comparingLong(replica -> scores[replica]))
            .mapToInt(Integer::intValue)
            .toArray();
    double progress = stage / (stages - 1.0);
    double temperature = temperature(island, progress);
    float hardness = (float) hardness(island, progress, temperature);
    for (int place = 0; place < islandSize; place++) {
      // By rank, which needs no scale: the best quarter fill half of the places.
      order.addSources(ranked[stage == 0 ? place : place * place / islandSize]);
      // One copy of the best descends, so that a run that is stopped early has something to show.
      boolean greedy = place == 0 || stage == stages;
      order.addColdness(greedy ? GREEDY : (float) (1 / temperature)).addHardness(hardness);
    }
  }

  /** Later islands start hotter, if costs are widely spread, and end colder. */
  private double temperature(int island, double progress) {
    double width = island / (ISLANDS - 1.0);
    double hot = gaps.quantile(Kind.COST, 0.75) / 3;
    double hottest = Math.max(hot, gaps.quantile(Kind.COST, 0.98) / 8);
    double cold = Math.min(gaps.quantile(Kind.COST, 0.5) / 4, gaps.quantile(Kind.COST, 0.1) * 2);
    return between(between(hot, hottest, width), between(cold, cold / 1.5, width), progress);
  }

  /**
   * A hard constraint weighs a multiple of what breaking it saves, since a replica that may never
   * break one can hardly move. Where it saves little, violations cool on a schedule of their own.
   */
  private double hardness(int island, double progress, double temperature) {
    int doublings = (island + 1) % ISLANDS + reheats;
    double penalty = Math.scalb(0.3 * gaps.quantile(Kind.TEMPTATION, 0.9), doublings);
    double own = between(gaps.quantile(Kind.VIOLATIONS, 0.75) / 3, 1.0 / 7, progress);
    return Math.max(1 / own, penalty / temperature);
  }
}
