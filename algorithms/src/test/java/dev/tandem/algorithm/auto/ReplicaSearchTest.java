package dev.tandem.algorithm.auto;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.local.Kernels;
import dev.tandem.local.LocalProblem;
import dev.tandem.oracle.Guarantees;
import dev.tandem.oracle.RandomProblems;
import dev.tandem.problem.Domain;
import dev.tandem.problem.Objective;
import dev.tandem.problem.Problem;
import dev.tandem.problem.ProblemBuilder;
import dev.tandem.proto.v1.AutoOrder;
import dev.tandem.proto.v1.Membership;
import dev.tandem.proto.v1.ReplicaSweep;
import dev.tandem.proto.v1.SearchStage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Drives the sweeps by hand, with messages in a random order. */
class ReplicaSearchTest {
  private static final int SWEEPS = 6;
  private static final int REPLICAS = 3;

  private int grouped;

  @Test
  void theTallyOfEverySweepIsThePlainChangeOfScore() {
    Guarantees.forSeeds(400, this::check);
    assertThat(grouped).isGreaterThan(100);
  }

  private void check(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Problem problem = seed % 2 == 0 ? RandomProblems.of(seed, 8) : tied(random);
    List<LocalProblem> locals = Kernels.split(problem);
    List<Membership> members = groups(locals);
    grouped +=
        members.stream().map(Membership::getLeader).distinct().count() < locals.size() ? 1 : 0;
    List<Runnable> inFlight = new ArrayList<>();
    ReplicaSearch[] agents = new ReplicaSearch[locals.size()];
    int[] over = {0};
    for (LocalProblem local : locals) {
      ReplicaSearch.Link link =
          new ReplicaSearch.Link() {
            @Override
            public void charge(int draws) {}

            @Override
            public void send(int slot, ReplicaSweep sweep) {
              int to = local.neighbor(slot);
              inFlight.add(
                  () ->
                      over[0] += agents[to].hear(locals.get(to).slotOf(local.id()), sweep) ? 1 : 0);
            }

            @Override
            public void broadcast(ReplicaSweep sweep) {
              IntStream.range(0, local.degree()).forEach(slot -> send(slot, sweep));
            }
          };
      List<Membership> others =
          IntStream.range(0, local.degree()).map(local::neighbor).mapToObj(members::get).toList();
      AutoOrder.Prepare setup =
          AutoOrder.Prepare.newBuilder()
              .setCeiling(seed % 3 == 0 ? 50 : Long.MAX_VALUE)
              .setCells(seed % 5 == 0 ? 0 : 1 << 20)
              .build();
      agents[local.id()] =
          new ReplicaSearch(
              Structure.forInference(local).forSearch(setup.getCeiling()),
              new Neighborhood(local, members.get(local.id()), others),
              setup,
              stage(random, false),
              link);
    }
    long[] scores = new long[REPLICAS];
    Arrays.fill(
        scores,
        problem.score(
            locals.stream()
                .mapToInt(l -> TiedGroup.options(members.get(l.id()), l.size())[0])
                .toArray()));
    long[] saved = scores.clone();
    for (int stages = 0; stages < 4; stages++) {
      SearchStage stage = stage(random, stages > 0);
      goOnFromSources(stage, scores, saved);
      over[0] = 0;
      Arrays.stream(agents)
          .forEach(agent -> over[0] += agent.begin(stage, random.nextLong()) ? 1 : 0);
      while (!inFlight.isEmpty()) {
        inFlight.remove(random.nextInt(inFlight.size())).run();
      }
      assertThat(over[0]).isEqualTo(agents.length);
      long[] sum = new long[agents[0].changes().numbers().length];
      Arrays.stream(agents)
          .forEach(agent -> Arrays.setAll(sum, i -> sum[i] + agent.changes().numbers()[i]));
      Tally tally = new Tally(stage, sum);
      for (int r = 0; r < REPLICAS; r++) {
        for (int sweep = tally.firstSweep(r); sweep < SWEEPS; sweep++) {
          assertThat(scores[r] + tally.scoreChange(r, sweep))
              .isEqualTo(problem.score(valuesAfter(agents, sweep, r)));
        }
        scores[r] += tally.scoreChange(r, SWEEPS - 1);
      }
    }
  }

  private static int[] valuesAfter(ReplicaSearch[] agents, int sweep, int replica) {
    return Arrays.stream(agents).mapToInt(agent -> agent.valueAfter(sweep, replica)).toArray();
  }

  private static void goOnFromSources(SearchStage stage, long[] scores, long[] saved) {
    Arrays.setAll(saved, r -> stage.getTurns(r).getSave() ? scores[r] : saved[r]);
    Arrays.setAll(
        scores,
        r -> stage.getTurns(r).hasSource() ? saved[stage.getTurns(r).getSource()] : scores[r]);
    Arrays.setAll(saved, r -> stage.getTurns(r).hasSource() ? scores[r] : saved[r]);
  }

  private static SearchStage stage(SplittableRandom random, boolean copies) {
    SearchStage.Builder stage = SearchStage.newBuilder().setSweeps(SWEEPS);
    for (int r = 0; r < REPLICAS; r++) {
      SearchStage.Turn.Builder turn =
          stage
              .addTurnsBuilder()
              .setColdness(0.01f)
              .setCooling(1.5f)
              .setHardness(0.3f)
              .setHardening(1.5f)
              .setGreedySweeps(random.nextInt(2))
              .setWeightGain(random.nextInt(2) * 0.5f)
              .setWatched(random.nextBoolean())
              .setRegional(random.nextInt(3) == 0)
              .setSave(random.nextBoolean());
      turn.getGrowthBuilder().setCentre(random.nextInt(8)).addChances(0.8f).addChances(0.3f);
      if (copies && random.nextBoolean()) {
        turn.setSource(random.nextInt(REPLICAS));
      }
    }
    return stage.build();
  }

  private static Problem tied(SplittableRandom random) {
    ProblemBuilder builder = Problem.builder("tied", Objective.MIN);
    IntStream.range(0, 8).forEach(v -> builder.variable("v" + v, Domain.range(0, 2)));
    for (int link = 0; link < 12; link++) {
      List<String> ends = random.ints(0, 8).distinct().limit(2).mapToObj(v -> "v" + v).toList();
      if (link < 4) {
        builder.require("tie", ends, v -> (v.number(ends.get(0)) + 1) % 3 == v.number(ends.get(1)));
      } else {
        builder.constraint("cost", ends, v -> random.nextInt(80));
      }
    }
    return builder.build();
  }

  private static List<Membership> groups(List<LocalProblem> locals) {
    List<TiedGroup> groups =
        locals.stream()
            .map(
                l ->
                    new TiedGroup(
                        Structure.forInference(l),
                        l.id() % 3,
                        IntStream.range(0, l.size()).toArray(),
                        0))
            .toList();
    for (int step = 0; step < locals.size(); step++) {
      for (LocalProblem local : locals) {
        for (int slot = 0; slot < local.degree(); slot++) {
          TiedGroup other = groups.get(local.neighbor(slot));
          if (other.takesPart()) {
            groups.get(local.id()).hear(slot, other.membership());
          }
        }
      }
      groups.forEach(TiedGroup::join);
    }
    return groups.stream().map(TiedGroup::membership).toList();
  }
}
